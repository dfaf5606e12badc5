export interface Place {
  file?: string;
  line?: number;
  column?: number;
}

/** What a program needs to know of a fault, so that none has to read its message. */
export interface About {
  kind?: 'unknown-key' | 'unknown-stage' | 'missing-key' | 'bad-value' | 'out-of-range' | 'no-such-file';
  /** The key that is at fault, or that would settle it, such as `model.file`. */
  key?: string;
}

/** A fault that the user can mend. Its message gives the cause and the cure, and is shown without a stack trace. */
export class UserError extends Error implements About {
  readonly kind: About['kind'];
  readonly key: About['key'];

  constructor(message: string, { kind, key }: About = {}) {
    super(message);
    this.kind = kind;
    this.key = key;
  }
}

/** A data file that cannot be used. Readers give the line; whoever opened the file adds its name. */
export class DataError extends UserError {
  constructor(cause: string, line?: number, about?: About) {
    super(line === undefined ? cause : `line ${line}: ${cause}`, about);
  }
}

/** Catches a file's fault as a value; anything else is a bug, and goes on. */
export function dataFault(error: unknown): DataError {
  if (error instanceof DataError) return error;
  throw error;
}

export interface Problem extends Place, About {
  message: string;
}

/** Faults in the command line, the campaign file or the pipeline: all that were found, one a line. */
export class SetupError extends UserError {
  readonly problems: readonly Problem[];

  /** Its own kind and key are those of the first. */
  constructor(found: string | readonly Problem[]) {
    const problems: readonly Problem[] = typeof found === 'string' ? [{ message: found }] : found;
    super(problems.map(describeProblem).join('\n'), problems.at(0));
    this.problems = problems;
  }
}

/** For `catch`: a fault in a file that the set-up names, such as an antenna's table, stops the run. */
export function setupFaultIn(file: string): (error: unknown) => never {
  return (error) => {
    const { message, kind, key } = dataFault(error);
    throw new SetupError([{ file, message, kind, key }]);
  };
}

function describeProblem({ file, line, column, message }: Problem): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(':');
  return place ? `${place}: ${message}` : message;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The code of a system error, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

const SYSTEM_CAUSES: Record<string, string | undefined> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is a file, not a folder',
  EEXIST: 'a file of that name is in the way',
  ELOOP: 'it is a link that leads back to itself',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  EIO: 'the disk reported an input/output error',
};

export function describeSystemError(error: unknown): string {
  return SYSTEM_CAUSES[codeOf(error) ?? ''] ?? messageOf(error);
}
