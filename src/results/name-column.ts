import type { TransmitterResult } from './results.js';
import type { ColumnOf } from './table.js';

export const NAME: ColumnOf<TransmitterResult> = { key: 'transmitter', label: 'transmitter', value: (t) => t.name };
