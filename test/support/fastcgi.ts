import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { retry, startProcess } from './processes';

const [BEGIN, PARAMS, STDIN, STDOUT] = [1, 4, 5, 6];
const RESPONDER = Buffer.from([0, 1, 0, 0, 0, 0, 0, 0]);
const MAX_RECORD = 0xffff;

const record = (type: number, content: Buffer) =>
  Buffer.concat([Buffer.from([1, type, 0, 1, content.length >> 8, content.length & 255, 0, 0]), content]);

function* stream(type: number, content: Buffer) {
  for (let at = 0; at < content.length; at += MAX_RECORD)
    yield record(type, content.subarray(at, at + MAX_RECORD));
  yield record(type, Buffer.alloc(0));
}

function encodeRequest(variables: Record<string, string>, body: Buffer) {
  const pairs = Object.entries(variables).flatMap(([name, value]) => {
    const lengths = Buffer.alloc(8);
    lengths.writeUInt32BE(2 ** 31 + Buffer.byteLength(name), 0);
    lengths.writeUInt32BE(2 ** 31 + Buffer.byteLength(value), 4);
    return [lengths, Buffer.from(name + value)];
  });
  return Buffer.concat([
    record(BEGIN, RESPONDER),
    ...stream(PARAMS, Buffer.concat(pairs)),
    ...stream(STDIN, body),
  ]);
}

function decodeReply(records: Buffer) {
  const parts = [];
  for (let at = 0; at < records.length;) {
    const end = at + 8 + records.readUInt16BE(at + 4);
    if (records[at + 1] === STDOUT) parts.push(records.subarray(at + 8, end));
    at = end + records[at + 6];
  }
  const output = Buffer.concat(parts);
  const gap = /\r?\n\r?\n/.exec(output.toString('latin1', 0, 8192));
  if (!gap) throw new Error('The program ended without a reply.');
  const lines = output.toString('latin1', 0, gap.index).matchAll(/^([\w-]+): *(.*)/gm);
  const { status = '200', ...headers } = Object.fromEntries(
    [...lines].map(([, name, value]) => [name.toLowerCase(), value]),
  );
  return { status: parseInt(status), headers, body: output.subarray(gap.index + gap[0].length) };
}

/** A pool of FastCGI processes. One that crashes, as MapServer does on some requests, is started again. */
export function startFastCgi(command: string[], folder: string, env: NodeJS.ProcessEnv, count: number) {
  const spawnOn = (socket: string) =>
    startProcess('spawn-fcgi', ['-n', '-s', socket, '--', ...command], { cwd: folder, env });
  const workers = Array.from({ length: count }, (_, index) => {
    const socket = join(folder, `${index}.sock`);
    return { socket, process: spawnOn(socket) };
  });
  const idle = [...workers];
  const waiting = [];
  let stopped = false;

  async function connectTo(worker: (typeof workers)[number]) {
    if (!stopped && !worker.process.running()) worker.process = spawnOn(worker.socket);
    const connection = connect(worker.socket);
    await once(connection, 'connect');
    return connection;
  }

  return {
    async request(variables: Record<string, string>, body: Buffer) {
      const worker = idle.shift() ?? (await new Promise((resolve) => waiting.push(resolve)));
      try {
        const connection = await retry(
          () => connectTo(worker),
          () => stopped,
        );
        connection.write(encodeRequest(variables, body));
        return decodeReply(Buffer.concat(await connection.toArray()));
      } catch (error) {
        throw new Error(`${command.at(-1)}: ${error.message}\n${worker.process.output()}`, { cause: error });
      } finally {
        if (waiting.length > 0) waiting.shift()(worker);
        else idle.push(worker);
      }
    },
    async stop() {
      stopped = true;
      await Promise.all(workers.map((worker) => worker.process.stop()));
    },
  };
}
