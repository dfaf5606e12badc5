/** The keywords that the simulated analyser knows. The capitals are each one's short form. */
const KEYWORDS = (
  'AVERage BANDwidth BORDer BWIDth CALCulate CATalog CLEar CORRection COUNt DATA DEFine DELete ERRor EXTended FORMat ' +
  'FREQuency GENeration GROups INDicator MODE PARameter POINts POWer SELect SENSe SOURce STARt STATe STOP SWEep SYSTem ' +
  'TRIGger TYPE X'
).split(' ');

/** Nodes that may be left out, and other names for the same command. */
const SYNONYMS: [RegExp, string][] = [
  [/^FORM:DATA/, 'FORM'],
  [/^SENS:BAND/, 'SENS:BWID'],
  [/^SENS:(AVER|CORR)(?=\??$)/, 'SENS:$1:STAT'],
  [/^CALC:PAR:(DEF:EXT|DEF)$/, 'CALC:PAR:EXT'],
  [/^CALC:PAR:CAT:EXT/, 'CALC:PAR:CAT'],
  [/^CALC:X/, 'SENS:X'],
];

/** A command's header in short capitals: ":sense1:frequency:start?" is "SENS:FREQ:STAR?". */
export function shortHeader(header: string): string {
  const short = header
    .toUpperCase()
    .replace(/^:/, '')
    .replace(
      /([A-Z]+)1?/g,
      (_, word: string) => KEYWORDS.find((known) => known.toUpperCase() === word)?.replace(/[a-z]/g, '') ?? word,
    );
  return SYNONYMS.reduce((name, [other, usual]) => name.replace(other, usual), short);
}
