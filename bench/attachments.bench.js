import { CORS_HEADERS, listen } from '../test/support/index.ts';
import { withProfile } from './support/in-page.js';

export const needs = ['chromium'];

const COUNT = Number(process.env.PHOTOS ?? 500);
const BYTES = 3e6;

/** Takes uploads as fast as they come, and lists them. It keeps no bytes, so that only the client is measured. */
async function startSink() {
  const lists = new Map();
  const { origin, stop } = await listen(async (request, response) => {
    const [, , key, call] = request.url.split(/[/?]/);
    const files = lists.get(key) ?? lists.set(key, []).get(key);
    let [head, bytes] = ['', 0];
    for await (const chunk of request) {
      if (bytes < 1000) head += chunk.subarray(0, 1000);
      bytes += chunk.length;
    }
    const name = /filename="(.*?)"/.exec(head)?.[1];
    if (call === 'addAttachment' && bytes > BYTES) files.push({ id: files.length + 1, name, size: BYTES });
    const reply =
      call === 'attachments' ? { attachmentInfos: files } : { addAttachmentResult: { success: true } };
    response.writeHead(200, CORS_HEADERS).end(JSON.stringify(reply));
  });
  return { url: `${origin}/`, stop, count: () => [...lists.values()].flat().length };
}

export default async function attachments({ inPage, compare }) {
  /** Stores the photos, and sends them after a new start. */
  const round = (store, send) => () =>
    withProfile(async (profile) => {
      const sink = await startSink();
      try {
        const args = { url: sink.url, count: COUNT, bytes: BYTES };
        const stored = await inPage('pages/attachments.js', store, args, { profile });
        const sent = await inPage('pages/attachments.js', send, args, { profile });
        if (sink.count() !== COUNT) throw new Error(`${sink.count()} of ${COUNT} photos arrived`);
        return { ...stored, store: stored.time, send: sent.time, heap: Math.max(stored.heap, sent.heap) };
      } finally {
        await sink.stop();
      }
    });
  const { ours, bare } = await compare(
    { ours: round('attachAll', 'syncAll'), bare: round('putAll', 'postAll') },
    { rounds: 1 },
  );

  const photos = `${COUNT} photos of 3 MB`;
  const speed = (time) => `${((COUNT * BYTES) / 1000 / time).toFixed(0)} MB/s`;
  return [
    {
      work: `sending ${photos}`,
      ours: speed(ours.send),
      peer: `bare upload loop ${speed(bare.send)}`,
      ratio: bare.send / ours.send,
      atLeast: 0.8,
    },
    {
      work: `storing and sending ${photos}`,
      ours: speed(ours.store + ours.send),
      peer: `bare IndexedDB and uploads ${speed(bare.store + bare.send)}`,
      ratio: (bare.store + bare.send) / (ours.store + ours.send),
      atLeast: 0.8,
    },
    {
      work: `largest heap with ${photos}`,
      ours: `${(ours.heap / 1e6).toFixed(0)} MB`,
      peer: 'limit 150 MB',
      ratio: ours.heap / 150e6,
      atMost: 1,
    },
    {
      work: `saving an edit with ${COUNT} photos waiting`,
      ours: `${ours.saveWith.toFixed(1)} ms`,
      peer: `with none ${ours.saveWithout.toFixed(1)} ms`,
      ratio: ours.saveWith / ours.saveWithout,
      atMost: 1.1,
    },
  ];
}
