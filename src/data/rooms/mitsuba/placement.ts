import { cross, dot, minus, perpendicular, plus, times, unit, type Vector } from '../../../dsp/vector.js';
import { faultAt } from '../drawing.js';
import { byAxes, byRows, combined, IN_PLACE, type Transform } from '../transform.js';
import { numbersIn, type Element } from './xml.js';

function vectorIn(element: Element, attribute: string): Vector {
  const [x, y = x, z = x] = numbersIn(element, attribute, 1, 3);
  return [x, y, z];
}

/** Written as value="1 2 3", or as x, y and z. */
function vectorOf(step: Element, absent: number): Vector {
  if (step.attributes.value !== undefined) return vectorIn(step, 'value');
  const [x, y, z] = [...'xyz'].map((axis) => (axis in step.attributes ? numbersIn(step, axis, 1)[0] : absent));
  return [x, y, z];
}

function stepOf(step: Element): Transform {
  switch (step.tag) {
    case 'translate': {
      const shift = vectorOf(step, 0);
      return (point) => plus(point, shift);
    }
    case 'scale': {
      const [x, y, z] = vectorOf(step, 1);
      return (point) => [point[0] * x, point[1] * y, point[2] * z];
    }
    case 'rotate': {
      const [axis, angle] = [unit(vectorOf(step, 0)), (numbersIn(step, 'angle', 1)[0] * Math.PI) / 180];
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      // Rodrigues' formula.
      return (point) => plus(plus(times(point, cos), cross(axis, point), sin), axis, dot(axis, point) * (1 - cos));
    }
    case 'matrix': {
      const numbers = numbersIn(step, 'value', 9, 16);
      return byRows(numbers.length === 16 ? numbers : [0, 3, 6].flatMap((row) => [...numbers.slice(row, row + 3), 0]));
    }
    case 'lookat': {
      const origin = vectorIn(step, 'origin');
      const ahead = unit(minus(vectorIn(step, 'target'), origin));
      const left = 'up' in step.attributes ? unit(cross(vectorIn(step, 'up'), ahead)) : perpendicular(ahead);
      return byAxes(left, cross(ahead, left), ahead, origin);
    }
    default:
      throw faultAt(
        step.file,
        step.line,
        `<${step.tag}> is no step of a transform. Use translate, rotate, scale, matrix or lookat.`,
      );
  }
}

/** A <transform>, whose steps act in the order written. */
export function transformOf(element: Element | undefined): Transform {
  return (element?.children ?? []).map(stepOf).reduce(combined, IN_PLACE);
}
