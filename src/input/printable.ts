/** Keeps control characters in users' text from acting on a terminal. Line breaks stay. */
export function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, '\ufffd');
}

/** The same, for text that must stay on its line, as in a comment or a table. */
export function printableLine(text: string): string {
  return printable(text).replace(/[\n\u2028\u2029]/g, '\ufffd');
}
