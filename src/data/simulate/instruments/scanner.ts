import type { Socket } from 'node:net';
import type { PlaceMm } from '../../instruments/instrument.js';
import type { Faults } from './faults.js';

const BANNER = "\r\nGrbl 1.1h ['$' for help]\r\n";
const LOCKED = "[MSG:'$H'|'$X' to unlock]\r\n";
const FASTEST_MM_PER_MIN = 30_000;
const CODES = ['G0', 'G1', 'G4', 'G21', 'G53', 'G90'];

/** A two-axis GRBL 1.1 controller with soft limits. It moves in real time, without acceleration, and goes on without a client. */
export class SimulatedScanner {
  private state: 'Idle' | 'Run' | 'Hold:0' | 'Alarm' = 'Idle';
  private from: PlaceMm = [0, 0];
  private move?: { to: PlaceMm; startMs: number; takesMs: number; timer?: NodeJS.Timeout };
  private feed = 0;
  /** After a limit alarm it heeds only a reset, for which a new connection counts, as on an Arduino. */
  private isSilent = false;
  private unread = '';
  private client?: Socket;

  constructor(
    private readonly travel: PlaceMm,
    private readonly faults: Faults,
  ) {}

  get place(): PlaceMm {
    const { from, move } = this;
    if (!move || this.state !== 'Run') return from;
    const share = Math.min(1, (performance.now() - move.startMs) / move.takesMs);
    return [from[0] + share * (move.to[0] - from[0]), from[1] + share * (move.to[1] - from[1])];
  }

  serve(socket: Socket): void {
    this.client?.destroy();
    this.client = socket;
    if (this.isSilent) this.reset();
    socket.on('data', (bytes) => [...bytes.toString('latin1')].forEach((byte) => this.receive(byte)));
  }

  close(): void {
    clearTimeout(this.move?.timer);
  }

  private say(text: string): void {
    this.client?.write(text);
  }

  private receive(byte: string): void {
    if (byte === '\x18') return this.reset();
    if (this.isSilent) return;
    if (byte === '?') this.say(`<${this.state}|MPos:${this.place.map((mm) => mm.toFixed(3)).join()},0.000|FS:0,0>\r\n`);
    else if (byte === '!' && this.state !== 'Alarm') this.halt('Hold:0');
    else if (byte === '~' && this.state === 'Hold:0') this.start(this.move?.to ?? this.from);
    else if (!'!~'.includes(byte)) this.unread += byte;
    this.work();
  }

  /** A dwell, and a move behind another, wait for the motion to end. */
  private work(): void {
    for (let end; this.state !== 'Hold:0' && (end = this.unread.search(/[\r\n]/)) >= 0;) {
      const line = this.unread.slice(0, end).toUpperCase().replace(/\s/g, '');
      if (this.state === 'Run' && /^[^$]/.test(line)) return;
      this.unread = this.unread.slice(end + 1);
      const reply = line.startsWith('$') ? this.system(line) : this.gCode(line);
      if (!this.isSilent) this.say(`${reply}\r\n`);
    }
  }

  private system(line: string): string {
    if (this.state === 'Run') return 'error:8';
    if (line === '$$') return `$13=0\r\n$20=1\r\n$22=1\r\n$130=${this.travel[0]}\r\n$131=${this.travel[1]}\r\nok`;
    if (line !== '$H' && line !== '$X') return 'error:3';
    this.state = 'Idle';
    if (line === '$H') this.from = [0, 0];
    return line === '$X' ? '[MSG:Caution: Unlocked]\r\nok' : 'ok';
  }

  private gCode(line: string): string {
    if (line !== '' && this.state === 'Alarm') return 'error:9';
    const words: string[] = line.match(/[A-Z][-+\d.]+/g) ?? [];
    if (words.join('') !== line || words.some((word) => !'XYFP'.includes(word[0]) && !CODES.includes(word)))
      return 'error:20';
    const valueOf = (letter: string, otherwise: number): number =>
      Number(words.find((word) => word.startsWith(letter))?.slice(1) ?? otherwise);
    this.feed = words.includes('G0') ? FASTEST_MM_PER_MIN : valueOf('F', this.feed);
    if (!/[XY]/.test(line)) return 'ok';
    if (!(this.feed > 0)) return 'error:22';
    const to: PlaceMm = [valueOf('X', this.from[0]), valueOf('Y', this.from[1])];
    if (to.every((mm, axis) => mm >= 0 && mm <= this.travel[axis])) this.start(to);
    else this.alarm(2);
    return 'ok';
  }

  private start(to: PlaceMm): void {
    const lengthMm = Math.hypot(to[0] - this.from[0], to[1] - this.from[1]);
    const takesMs = 1 + (60_000 * lengthMm) / Math.min(this.feed || Infinity, FASTEST_MM_PER_MIN);
    const arrive = (): void => {
      [this.state, this.from, this.move] = ['Idle', to, undefined];
      this.work();
    };
    const timer = this.faults.strikes('alarm')
      ? setTimeout(() => this.alarm(1), takesMs / 2)
      : setTimeout(arrive, takesMs);
    [this.state, this.move] = ['Run', { to, startMs: performance.now(), takesMs, timer }];
  }

  private halt(state: SimulatedScanner['state']): void {
    clearTimeout(this.move?.timer);
    [this.from, this.state] = [this.place, state];
  }

  private alarm(code: number): void {
    this.halt('Alarm');
    [this.isSilent, this.unread] = [true, ''];
    this.say(`ALARM:${code}\r\n[MSG:Reset to continue]\r\n`);
  }

  private reset(): void {
    if (this.state === 'Run') this.say('ALARM:3\r\n');
    const isLocked = this.state === 'Run' || this.state === 'Alarm';
    this.halt(isLocked ? 'Alarm' : 'Idle');
    [this.isSilent, this.unread, this.move] = [false, '', undefined];
    this.say(isLocked ? BANNER + LOCKED : BANNER);
  }
}
