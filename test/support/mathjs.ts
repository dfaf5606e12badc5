// Stands in for the entry of mathjs, whose 1,200 modules take over a second to load. The build drops the rest too.
export { createFractionClass } from '../../node_modules/mathjs/lib/esm/type/fraction/Fraction.js';
export { createUnitClass } from '../../node_modules/mathjs/lib/esm/type/unit/Unit.js';
