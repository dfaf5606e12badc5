export interface Place {
  file?: string;
  line?: number;
  column?: number;
}

/** A fault that the user can mend. Its message gives the cause and the cure, and is shown without a stack trace. */
export class UserError extends Error {}

/** A data file that cannot be used. Readers give the line; whoever opened the file adds its name. */
export class DataError extends UserError {
  constructor(cause: string, line?: number) {
    super(line === undefined ? cause : `line ${line}: ${cause}`);
  }
}

export interface Problem extends Place {
  message: string;
}

/** Faults in the command line, the campaign file or the pipeline: all that were found, one a line. */
export class SetupError extends UserError {
  constructor(problems: string | readonly Problem[]) {
    super(typeof problems === 'string' ? problems : problems.map(describeProblem).join('\n'));
  }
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
