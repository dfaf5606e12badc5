/** Levels in dB under a pattern's peak. */
export interface PatternCut {
  anglesDeg: number[];
  wholeDb: number[];
  /** The part of the field that is horizontally polarised in the room. */
  horizontalDb: number[];
}

/** The antenna at one end of the links, as it is turned in the room. */
export interface PatternCuts {
  end: 'transmit' | 'receive';
  /** Its file, or the name of its built-in pattern. */
  pattern: string;
  peakDbi: number;
  horizon: PatternCut;
  /** The half plane of `azimuthDeg`, in which its peak lies. */
  upright: PatternCut;
  azimuthDeg: number;
}
