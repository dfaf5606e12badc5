/** Adds the likely cure to a complaint of the command-line parser. */
export function withHint(complaint: string): string {
  if (complaint.includes('too many arguments')) {
    return (
      `${complaint}Put quotes round a path or value that holds a space, as in --set "windows.floor=-55 dB". ` +
      'For many files, give run their folder.\n'
    );
  }
  if (/'--monitor \[port\]' argument '.*[^\d'].*' is invalid/.test(complaint)) {
    return `${complaint}If that is the campaign, put it first: scatterflow run FOLDER --monitor\n`;
  }
  return complaint;
}
