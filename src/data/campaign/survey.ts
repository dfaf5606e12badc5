import { group } from 'd3-array';
import { SetupError, setupFaultIn } from '../../input/errors.js';
import { someOf } from '../../input/some-of.js';
import type { Site } from '../coordinate-table.js';
import { readLevelTable, type Survey } from '../level-table.js';
import type { Campaign } from './campaign.js';
import { loadCoordinates, readSites } from './coordinates.js';
import type { Files } from './files.js';
import { byName } from './names.js';

export interface PlacedSurvey extends Omit<Survey, 'levels'> {
  /** Under the names of the transmitters' table. */
  transmitters: { name: string; levels: { site: Site; db: number }[] }[];
}

/** The survey of a campaign that has one, with each link's place. */
export async function surveyOf(
  files: Files,
  { levels: named, positions = {}, transmitters }: Campaign['settings'],
): Promise<PlacedSurvey> {
  const file = named?.file ?? '';
  const { levels, ...rest } = await files.use(file, readLevelTable).catch(setupFaultIn(file));
  const [coordinates, sites] = [
    await loadCoordinates(files, positions),
    await readSites(files, transmitters?.file ?? '', 'transmitter'),
  ];
  const sitesNamed = byName(sites);
  const refuse = (line: number, message: string): never => {
    throw new SetupError([{ file, line, message }]);
  };
  const byTransmitter = group(levels, ({ transmitter, line }) => {
    const found = transmitter === undefined ? sites : sitesNamed(transmitter);
    if (found.length === 1) return found[0].name;
    if (transmitter === undefined)
      return refuse(
        line,
        `the row names no transmitter, and ${transmitters?.file} has several. Add a column "transmitter".`,
      );
    return refuse(
      line,
      `${transmitter} has no coordinates; ${transmitters?.file} lists ${someOf(sites.map(({ name }) => name))}. Give it one row there.`,
    );
  });
  return {
    ...rest,
    transmitters: [...byTransmitter].map(([name, own]) => {
      const [all, placesNamed] = [coordinates.sitesOf(name), byName(coordinates.sitesOf(name))];
      const placed = own.map(({ position, db, line }) => ({
        db,
        site:
          placesNamed(position).at(0) ??
          refuse(
            line,
            `${position} has no coordinates; the positions of ${name} are ${someOf(all.map((site) => site.name))}. Give it a row in ${positions.file ?? 'a table'}.`,
          ),
      }));
      return { name, levels: placed };
    }),
  };
}
