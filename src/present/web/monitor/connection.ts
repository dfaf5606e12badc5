import { unpack } from 'msgpackr/unpack';
import type { Frame, Part, RunView } from '../../../run/monitor/frames.js';
import type { CurvesView, PositionView, SummaryView, TransmitterView } from '../../report/view.js';

const RETRY_MS = 1000;

interface LiveTransmitter {
  names: string[];
  byName: Map<string, PositionView>;
  /** In grid order; made afresh after each change, which tells the grid to paint again. */
  positions?: PositionView[];
  layout?: TransmitterView['layout'];
  curves?: CurvesView;
}

/** The run as this tab knows it. Parts may come in any order. */
export class LiveState {
  run?: RunView;
  summary?: SummaryView;
  isFinal = false;
  /** The address of the report, in this tab's memory. */
  reportUrl?: string;
  private readonly transmitters = new Map<string, LiveTransmitter>();

  get hasEnded(): boolean {
    return ['done', 'failed', 'cancelled'].includes(this.run?.status ?? '');
  }

  transmitter(name: string): TransmitterView {
    const live = this.live(name);
    live.positions ??= live.names.map((position) => live.byName.get(position) ?? { name: position });
    return { name, positions: live.positions, layout: live.layout, curves: live.curves };
  }

  apply(part: Part): void {
    if (part.kind === 'run') this.run = part.run;
    else if (part.kind === 'report')
      this.reportUrl = URL.createObjectURL(new Blob([new Uint8Array(part.page)], { type: 'text/html' }));
    else if (part.kind === 'summary') [this.summary, this.isFinal] = [part.summary, part.isFinal];
    else if (part.kind === 'curves') this.live(part.transmitter).curves = part.curves;
    else {
      const live = this.live(part.transmitter);
      live.positions = undefined;
      if (part.kind === 'position') live.byName.set(part.position.name, part.position);
      else {
        live.layout = part.layout;
        const kept = new Set((live.names = part.names));
        for (const name of live.byName.keys()) if (!kept.has(name)) live.byName.delete(name);
      }
    }
  }

  private live(name: string): LiveTransmitter {
    const live = this.transmitters.get(name) ?? { names: [], byName: new Map<string, PositionView>() };
    this.transmitters.set(name, live);
    return live;
  }
}

/** Follows the run until it ends, starting afresh after a lost connection. The last state always stays on show. */
export function follow(onChange: (state: LiveState, isConnected: boolean) => void, shown = new LiveState()): void {
  const socket = new WebSocket(new URL(`ws${location.search}`, location.href.replace(/^http/, 'ws')));
  const state = new LiveState();
  socket.binaryType = 'arraybuffer';
  socket.addEventListener('message', ({ data }: MessageEvent<ArrayBuffer>) => {
    for (const part of (unpack(new Uint8Array(data)) as Frame).parts) state.apply(part);
    if (state.run) onChange((shown = state), true);
  });
  socket.addEventListener('close', () => {
    if (shown.hasEnded) return;
    onChange(shown, false);
    setTimeout(() => follow(onChange, shown), RETRY_MS);
  });
}
