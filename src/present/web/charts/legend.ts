import type { Figure, Look } from '../../../results/figure.js';
import { areasOf } from '../../layout/lay-out.js';
import { button, html, setChildren, whenChanged, type Panel } from '../dom.js';
import { palette } from '../theme.js';

interface Entries {
  curves: (Look & { name: string })[];
  areas: ReturnType<typeof areasOf>;
}

/** A button for each name among a figure's series, which puts it into `hidden` or takes it out. */
export function legendPanel(hidden: Set<string>, onToggle: () => void): Panel<Figure> {
  const element = html('div', { class: 'legend' });
  function toggleOf({ name, colour, shape, dash }: Entries['curves'][0]): HTMLElement {
    const toggle = button(name, `Show or hide ${name}`, () => {
      if (!hidden.delete(name)) hidden.add(name);
      toggle.ariaPressed = String(!hidden.has(name));
      onToggle();
    });
    toggle.ariaPressed = String(!hidden.has(name));
    toggle.prepend(html('i', { class: `${shape ?? ''} ${dash ?? ''}`, style: `color: var(--${colour})` }));
    return toggle;
  }
  const show = whenChanged(({ curves, areas }: Entries) => {
    const patches = areas.map(({ name, fill }) =>
      html('span', {}, html('i', { class: 'area', style: `background: ${fill}` }), name),
    );
    setChildren(element, [...curves.map(toggleOf), ...patches]);
  });
  return {
    element,
    show(figure) {
      const named = new Map(
        figure.series.map(({ name, colour, shape, dash }) => [name, { name, colour, shape, dash }]),
      );
      show({ curves: [...named.values()], areas: areasOf(figure, palette()) });
    },
  };
}
