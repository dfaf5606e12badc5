declare module 'jstat' {
  const jStat: {
    chisquare: { inv(probability: number, freedom: number): number };
    normal: Record<'pdf' | 'cdf', (value: number, mean: number, deviation: number) => number>;
    studentt: { cdf(t: number, freedom: number): number; inv(probability: number, freedom: number): number };
  };
  export default jStat;
}
