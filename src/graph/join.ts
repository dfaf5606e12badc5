import { Rejection, type Key, type Keyed, type Values } from './stage.js';

export interface Input {
  port: string;
  records: AsyncIterator<Keyed<unknown>, undefined>;
}

/**
 * Merges streams of rising keys into one record for each key, with a value for each port. A rejection on any port
 * stands for the whole; so does the one that `onUnpaired` makes for a key that some ports lack.
 */
export async function* joinByKey(
  inputs: Input[],
  onUnpaired: (key: Key, missingPorts: string[]) => Rejection,
): AsyncGenerator<Keyed<Values>> {
  const heads: (Keyed<unknown> | undefined)[] = [];
  for (const { records } of inputs) heads.push((await records.next()).value);
  for (;;) {
    let key: Key | undefined;
    for (const head of heads) if (head && head.key.index < (key?.index ?? Infinity)) key = head.key;
    if (!key) return;

    const values: Values = {};
    const missingPorts: string[] = [];
    let rejection: Rejection | undefined;
    for (const [i, head] of heads.entries()) {
      if (head?.key.index !== key.index) missingPorts.push(inputs[i].port);
      else if (head.value instanceof Rejection) rejection ??= head.value;
      else values[inputs[i].port] = head.value;
    }
    if (missingPorts.length > 0) rejection ??= onUnpaired(key, missingPorts);
    yield { key, value: rejection ?? values };

    for (const [i, { records }] of inputs.entries()) {
      if (heads[i]?.key.index === key.index) heads[i] = (await records.next()).value;
    }
  }
}
