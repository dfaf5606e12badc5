import { UserError } from '../../input/errors.js';

/** The person at the instruments. */
export interface Operator {
  say(message: string): void;
  /** Waits for a line. Undefined if none can come, as in a script. */
  ask(question: string, signal: AbortSignal): Promise<string | undefined>;
}

export const GO_ON = 'Start it again to measure what is missing.';

/** Waits for somebody to do something, and returns what they typed. Without anybody, the scan ends. */
export async function waitFor(operator: Operator, request: string, signal: AbortSignal): Promise<string> {
  const answer = await operator.ask(request, signal);
  if (answer === undefined) throw new UserError(`The scan ends here, since nobody is at the terminal. ${GO_ON}`);
  return answer.trim();
}
