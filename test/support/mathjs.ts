// Stands in for the entry of mathjs, whose 1,200 modules each test file would load again. The build drops them too.
export { createFractionClass } from '../../node_modules/mathjs/lib/esm/type/fraction/Fraction.js';
export { createUnitClass } from '../../node_modules/mathjs/lib/esm/type/unit/Unit.js';
