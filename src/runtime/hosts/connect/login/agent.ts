import { connect, type Socket } from 'node:net';
import { encode, FieldReader } from './encoding.ts';

/** A key that can log in, wherever it is kept. */
export interface Identity {
  label: string;
  publicKey: Buffer;
  /** `hash` is for RSA. The signature is in SSH's form, without the name of its algorithm. */
  sign(data: Buffer, hash?: string): Promise<Buffer>;
}

export const AGENT = { failure: 5, list: 11, listed: 12, sign: 13, signed: 14 };
export const HASH_FLAGS: Record<string, number> = { sha256: 2, sha512: 4 };

const LIST_TIMEOUT_MS = 5000;

export const agentMessage = (type: number, body: Buffer = Buffer.alloc(0)): Buffer =>
  encode(Buffer.concat([Buffer.of(type), body]));

export function onAgentMessage(socket: Socket, handle: (type: number | undefined, body: FieldReader) => void): void {
  let pending = Buffer.alloc(0);
  socket.on('data', (data) => {
    pending = Buffer.concat([pending, data]);
    while (pending.length >= 4 && pending.length >= 4 + pending.readUInt32BE(0)) {
      const message = new FieldReader(pending).bytes();
      pending = pending.subarray(4 + message.length);
      handle(message[0], new FieldReader(message, 1));
    }
  });
}

/** Every key of the agent, those that ssh2 cannot use too. */
export async function listAgent(path: string): Promise<Identity[]> {
  const answer = await request(path, agentMessage(AGENT.list), AGENT.listed, LIST_TIMEOUT_MS);
  return Array.from({ length: answer.number() }, () => {
    const publicKey = answer.bytes();
    const label = `the agent's key ${answer.bytes()}`.trim();
    return { label, publicKey, sign: (data, hash) => signWithAgent(path, publicKey, data, hash) };
  });
}

async function signWithAgent(path: string, publicKey: Buffer, data: Buffer, hash = ''): Promise<Buffer> {
  const message = agentMessage(AGENT.sign, encode(publicKey, data, HASH_FLAGS[hash] ?? 0));
  const signature = new FieldReader((await request(path, message, AGENT.signed, 0)).bytes());
  signature.bytes();
  return signature.bytes();
}

function request(path: string, message: Buffer, expected: number, timeoutMs: number): Promise<FieldReader> {
  return new Promise((resolve, reject) => {
    const socket = connect(path).on('error', reject);
    socket.setTimeout(timeoutMs, () => socket.destroy());
    socket.on('close', () => reject(new Error('the agent did not agree')));
    onAgentMessage(socket, (type, body) => {
      if (type === expected) resolve(body);
      socket.destroy();
    });
    socket.write(message);
  });
}
