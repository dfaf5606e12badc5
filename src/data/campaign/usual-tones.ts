import { sameTones, type Tones } from '../../dsp/tones.js';
import type { EvenSweeps } from '../sweep-file.js';
import { DataError } from '../../input/errors.js';

type Open = (file: string) => Promise<EvenSweeps | DataError>;

/** Of so many files, spread evenly, this share must agree to spare the rest their vote. */
const [PANEL_FILES, PANEL_MAJORITY] = [32, 0.75];

/** The commonest grid. A tie goes to the longer sweep, since the other may have been cut short. */
async function vote(files: string[], open: Open): Promise<{ tones: Tones; sweeps: number; files: number } | undefined> {
  const grids: { tones: Tones; sweeps: number; files: number }[] = [];
  for (const file of files) {
    const opened = await open(file);
    if (opened instanceof DataError) continue;
    let grid = grids.find(({ tones }) => sameTones(tones, opened.tones));
    if (!grid) grids.push((grid = { tones: opened.tones, sweeps: 0, files: 0 }));
    grid.sweeps += opened.positions;
    grid.files++;
  }
  return grids.sort((a, b) => b.sweeps - a.sweeps || b.tones.count - a.tones.count).at(0);
}

/**
 * The grid that most sweeps have. The first, middle and last file, which `peek` opens, settle it if they agree; then a
 * panel of files, so that one bad file among thousands does not have them all read twice; otherwise all vote.
 */
export async function usualTones(files: string[], peek: Open, open: Open): Promise<Tones | undefined> {
  if (files.length === 0) return undefined;
  const three = [...new Set([files[files.length - 1], files[files.length >> 1], files[0]])];
  const agreed = await vote(three, peek);
  if (agreed?.files === three.length) return agreed.tones;
  if (files.length > 2 * PANEL_FILES) {
    const panel = Array.from({ length: PANEL_FILES }, (_, n) => files[Math.floor((n * files.length) / PANEL_FILES)]);
    const favourite = await vote(panel, open);
    if (favourite && favourite.files >= PANEL_MAJORITY * PANEL_FILES) return favourite.tones;
  }
  return (await vote(files, open))?.tones;
}
