/** A line longer than this is broken, so that output with no newline cannot fill the memory. */
const LONGEST_LINE = 4 * 1024 * 1024;

/** Puts a prefix before each line of one stream, and releases only whole lines. */
export class Prefixer {
  private readonly prefix: string;
  private held = '';

  constructor(prefix: string) {
    this.prefix = Buffer.from(prefix).toString('latin1');
  }

  write(data: Buffer): Buffer {
    const whole = data.lastIndexOf(10) + 1;
    const lines = whole > 0 ? this.held + data.toString('latin1', 0, whole - 1) : undefined;
    this.held = (whole > 0 ? '' : this.held) + data.toString('latin1', whole);
    if (lines !== undefined) return this.prefixed(lines);
    return this.held.length > LONGEST_LINE ? this.end() : Buffer.alloc(0);
  }

  end(): Buffer {
    const rest = this.held;
    this.held = '';
    return rest ? this.prefixed(rest) : Buffer.alloc(0);
  }

  private prefixed(lines: string): Buffer {
    return Buffer.from(`${this.prefix}${lines.split('\n').join(`\n${this.prefix}`)}\n`, 'latin1');
  }
}
