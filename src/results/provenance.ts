/** What a run was made from. With timings and the list of outputs, it is run.json. */
export interface Provenance {
  version: string;
  startedAt: string;
  campaign: { name: string; settings: unknown };
  pipeline: { name: string; stages: { id: string; use: string; from: Record<string, string>; options: unknown }[] };
  /** The SHA-256 of every file read, by its path from the campaign's folder. */
  inputs: Record<string, string>;
}
