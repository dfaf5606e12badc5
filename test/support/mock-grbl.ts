// GRBL 1.1 as its interface document and protocol.c describe it. Nothing here is taken from the driver.
import { serve } from './serve.js';

class MockGrbl {
  state = 'Idle';
  place = [0, 0];
  offset = [0, 0];
  moveMs = 2;
  /** Every byte that it got, the targets of its moves, and when it was asked for its state. */
  received = '';
  targets: number[][] = [];
  polledAt: number[] = [];
  private line = '';
  private queue: string[] = [];
  private reports = 0;

  attach(stream) {
    this.stream = stream;
    if (this.greeting) stream.write(this.greeting);
    stream.on('data', (bytes) => [...bytes.toString('latin1')].forEach((byte) => this.receive(byte)));
  }

  say(...lines) {
    this.stream.write(lines.map((line) => `${line}\r\n`).join(''));
  }

  alarm(code) {
    clearTimeout(this.timer);
    [this.state, this.isCritical] = ['Alarm', true];
    this.say(`ALARM:${code}`, '[MSG:Reset to continue]');
  }

  /** It is half way while it moves. */
  move(target) {
    this.targets.push(target);
    [this.state, this.place] = ['Run', this.place.map((mm, axis) => (mm + target[axis]) / 2)];
    this.timer = setTimeout(() => {
      [this.state, this.place] = ['Idle', target.map((mm) => mm + (this.slipMm ?? 0))];
      this.work();
    }, this.moveMs);
    this.onMove?.(this.targets.length);
  }

  private receive(byte) {
    this.received += byte;
    if (byte === '\x18') {
      const isMoving = /Run|Hold:1|Home/.test(this.state);
      clearTimeout(this.timer);
      [this.queue, this.isCritical, this.state] = [[], false, isMoving || this.state === 'Alarm' ? 'Alarm' : 'Idle'];
      this.say(...(isMoving ? ['ALARM:3'] : []), '', "Grbl 1.1h ['$' for help]");
    } else if (this.isCritical) return;
    else if (byte === '?') this.report();
    else if (byte === '!') {
      if (!/Run|Idle/.test(this.state)) return;
      clearTimeout(this.timer);
      this.state = 'Hold:1';
      this.timer = setTimeout(() => (this.state = 'Hold:0'), 15);
    } else if (byte === '\r' || byte === '\n') {
      this.queue.push(this.line.replace(/ /g, '').toUpperCase());
      this.line = '';
      this.work();
    } else this.line += byte;
  }

  private report() {
    this.polledAt.push(performance.now());
    if (this.state === 'Home') return;
    const text = (place) => [...place, 0].map((mm) => (this.inInches ? (mm / 25.4).toFixed(4) : mm.toFixed(3))).join();
    const work = text(this.place.map((mm, axis) => mm - this.offset[axis]));
    const place = this.reportsWork ? `WPos:${work}` : `MPos:${text(this.place)}`;
    const offset = ++this.reports % 10 === 6 ? `|WCO:${text(this.offset)}` : '';
    this.say(
      this.isVersion09 ? `<${this.state},${place},WPos:${work}>` : `<${this.state}|${place}|Bf:15,128|FS:0,0${offset}>`,
    );
  }

  private work() {
    while (this.queue.length > 0 && !/Hold|Home/.test(this.state)) {
      if (this.state === 'Run' && !this.queue[0].startsWith('$') && !this.isHasty) return;
      const reply = this.execute(this.queue.shift());
      if (reply && !this.isCritical) this.say(reply);
    }
  }

  private execute(line) {
    if (line.startsWith('$') && this.state === 'Run') return 'error:8';
    if (line === '$$') return `$0=10\r\n$13=${this.inInches ? 1 : 0}\r\n$130=400.000\r\nok`;
    if (line === '$H') {
      if (!this.homesAt) return 'error:5';
      this.state = 'Home';
      this.timer = setTimeout(() => {
        [this.state, this.place] = ['Idle', this.homesAt];
        this.say('ok');
      }, this.moveMs);
      return undefined;
    }
    if (line.startsWith('$')) return 'error:3';
    if (this.state === 'Alarm') return 'error:9';
    const codes = line.match(/G\d+/g) ?? [];
    if (codes.some((code) => !['G1', 'G4', 'G21', 'G90', ...(this.lacksG53 ? [] : ['G53'])].includes(code)))
      return 'error:20';
    if (codes.includes('G21')) this.isMetric = true;
    if (!codes.includes('G1')) return 'ok';
    if (!/F[\d.]/.test(line)) return 'error:22';
    const valueOf = (letter) => Number(new RegExp(`${letter}(-?[\\d.]+)`).exec(line)[1]) * (this.isMetric ? 1 : 25.4);
    this.feed = valueOf('F');
    this.move(['X', 'Y'].map((letter, axis) => valueOf(letter) + (codes.includes('G53') ? 0 : this.offset[axis])));
    return 'ok';
  }
}

export async function mockGrbl(changes = {}) {
  const grbl = Object.assign(new MockGrbl(), changes);
  grbl.server = await serve((socket) => grbl.attach(socket));
  return grbl;
}
