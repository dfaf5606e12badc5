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

/** Catches a file's fault as a value; anything else is a bug, and goes on. */
export function dataFault(error: unknown): DataError {
  if (error instanceof DataError) return error;
  throw error;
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
