// The totals and means that a spreadsheet puts under a table, or under each of its groups.

/** In the languages of the headings. Excel calls a group's row "tx1 Total". */
const SUMMARY =
  /^((.+ )?(sub-?)?total(s|e|es)?( general| général)?|sum|suma|summe|somme|gesamt(summe|ergebnis)?|mean|average|avg|median|promedio|mittelwert|moyenne|st(an)?d(ard)?\.? ?dev(iation)?|合计|总计|合計|平均值?)$/;
/** These may be the names of places, and count only beside another. */
const PERHAPS_SUMMARY = /^(min(imum)?|max(imum)?|count|range|std|sd|media)$/;

/** Leaves out the rows that sum up others. `labelsOf` gives the cells in which such a row could say so. */
export function withoutSummaries<Row>(rows: Row[], labelsOf: (row: Row) => string[]): Row[] {
  const says = (row: Row | undefined, words: RegExp): boolean =>
    row !== undefined && labelsOf(row).some((label) => words.test(label.toLowerCase().replace(/[\s.:]+$/, '')));
  const isLabelled = (row: Row | undefined): boolean => says(row, SUMMARY) || says(row, PERHAPS_SUMMARY);
  const kept = rows.filter(
    (row, i) =>
      !says(row, SUMMARY) && !(says(row, PERHAPS_SUMMARY) && (isLabelled(rows[i - 1]) || isLabelled(rows[i + 1]))),
  );
  // With nothing to sum up, they are names.
  return kept.length > 0 ? kept : rows;
}
