/** The worker that reads a published list, with the command line's own reader. It never sees the bundle. */
import { readPairs } from '../market/read/pairs.js';
import { failureOf, type ListReply, type ListRequest } from './messages.js';

async function read({ list, sides }: ListRequest): Promise<ListReply> {
  const bytes = new Uint8Array(await list.arrayBuffer());
  // The copy leaves behind where each pair stands in the file, which is a function and cannot be posted.
  return {
    pairs: [
      ...(await readPairs({ name: list.name, bytes }, { sides, takesChosen: true, isPublished: true })),
    ],
  };
}

addEventListener('message', ({ data }: MessageEvent<ListRequest>) => {
  void read(data)
    .catch((error) => failureOf(error, data.list.name))
    .then((reply) => postMessage(reply));
});
