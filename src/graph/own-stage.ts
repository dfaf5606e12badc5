import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Rejection, type Stage } from './stage.js';

/** Says what is wrong with a record of some kind, if anything. */
export type RecordCheck = (kind: string, record: unknown) => string | undefined;

/** Adds the line of the user's module to an error that JavaScript raised. One that they threw keeps their words. */
function located(error: unknown, path: string): unknown {
  if (!(error instanceof Error) || error.name === 'Error') return error;
  // The folder may differ from the stack's, which has its links resolved.
  const name = basename(pathToFileURL(path).pathname);
  const line = error.stack?.split(`/${name}:`).at(1)?.match(/^\d+/)?.[0];
  if (line) Reflect.set(error, 'message', `${basename(path)}, line ${line}: ${error.message}`);
  return error;
}

/** A user's stage whose mistakes are blamed on it, with their line, and not on the stages after it. */
export function guarded<Kind extends Stage<never>>(stage: Kind, path: string, recordFault: RecordCheck): Kind {
  const fail = (error: unknown): never => {
    throw located(error, path);
  };
  const checked = (record: unknown): unknown => {
    const isRecord = record !== undefined && record !== null && !(record instanceof Rejection);
    const fault = isRecord && stage.output !== undefined && recordFault(stage.output, record);
    if (fault) throw new Error(fault);
    return record;
  };
  const attempt = <Value>(work: () => Value): Value => {
    try {
      return work();
    } catch (error) {
      return fail(error);
    }
  };
  const outcome = (work: () => unknown): unknown => {
    const made = attempt(work);
    return made instanceof Promise ? made.then(checked, fail) : checked(made);
  };

  const [map, gather] = [stage.map?.bind(stage), stage.gather?.bind(stage)];
  const [reduce, produce] = [stage.reduce?.bind(stage), stage.produce?.bind(stage)];
  // Users' stages may remember earlier records, so each sees a whole unit in order.
  const guard: Kind = { ...stage, isCuttable: false, keepsNoArrays: false, merge: undefined };
  if (stage.scatter) guard.scatter = (...given) => attempt(() => stage.scatter?.(...given));
  if (map) guard.map = (...given) => outcome(() => map(...given));
  if (gather) guard.gather = (...given) => outcome(() => gather(...given));
  if (reduce) {
    guard.reduce = (...given) => {
      const reducer = attempt(() => reduce(...given));
      return {
        add: (...record) => attempt(() => reducer.add(...record)),
        finish: () => outcome(() => reducer.finish()),
      };
    };
  }
  if (produce) {
    guard.produce = async function* (...given) {
      try {
        for await (const record of produce(...given)) {
          checked(record.value);
          yield record;
        }
      } catch (error) {
        fail(error);
      }
    };
  }
  return guard;
}
