/** Gathers readers' warnings, so that one which every file gives is said once. */
export class FileWarnings {
  private readonly filesByMessage = new Map<string, Set<string>>();

  add(file: string, messages: readonly string[]): void {
    for (const message of messages) {
      this.filesByMessage.set(message, (this.filesByMessage.get(message) ?? new Set<string>()).add(file));
    }
  }

  report(warn: (message: string) => void): void {
    for (const [message, [first, ...others]] of this.filesByMessage) {
      warn(`${first}${others.length > 0 ? ` and ${others.length} more` : ''}: ${message}`);
    }
  }
}
