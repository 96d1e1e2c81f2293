/** SSH's binary encoding, in which keys are stored and agents speak. */
export function encode(...fields: (Buffer | string | number)[]): Buffer {
  const uint32 = (value: number): Buffer => {
    const bytes = Buffer.alloc(4);
    bytes.writeUInt32BE(value);
    return bytes;
  };
  return Buffer.concat(
    fields.flatMap((field) =>
      typeof field === 'number' ? [uint32(field)] : [uint32(Buffer.byteLength(field)), Buffer.from(field)],
    ),
  );
}

/** Throws a RangeError past the end. */
export class FieldReader {
  constructor(
    private readonly data: Buffer,
    private offset = 0,
  ) {}

  number(): number {
    this.offset += 4;
    return this.data.readUInt32BE(this.offset - 4);
  }

  bytes(): Buffer {
    const length = this.number();
    this.offset += length;
    if (this.offset > this.data.length) throw new RangeError('the data is cut short');
    return this.data.subarray(this.offset - length, this.offset);
  }
}

/** A public key's first field, such as `ssh-ed25519`. */
export const keyType = (key: Buffer): string =>
  key.length < 4 ? '' : key.toString('latin1', 4, 4 + key.readUInt32BE(0));
