import { describeSystemError, messageOf, SetupError, UserError } from '../input/errors.js';
import { printable } from '../input/printable.js';

export const EXIT = { done: 0, failed: 1, badUsage: 2, someRejected: 3, interrupted: 130 } as const;

/** Errors quote a misplaced argument, which may be the URL of a queue. */
export function withoutPasswords(text: string): string {
  return text.replace(/(rediss?:\/+)(?!\/|:PASSWORD@)\S*@/gi, '$1***@');
}

/** Tells the user what went wrong, and returns the exit code. */
export function reportError(error: unknown): number {
  if (error instanceof Error && 'syscall' in error && 'path' in error) {
    // A failing disk is no fault in the code, whichever call met it.
    return reportError(new UserError(`${String(error.path)}: ${describeSystemError(error)}. Mend that and run again.`));
  }
  console.error(printable(withoutPasswords(messageOf(error))));
  if (error instanceof UserError) return error instanceof SetupError ? EXIT.badUsage : EXIT.failed;
  console.error(
    process.env.SCATTERFLOW_DEBUG
      ? error
      : 'This is a fault in the code, not in your data. Set SCATTERFLOW_DEBUG=1 and run again to see where it arose.',
  );
  return EXIT.failed;
}
