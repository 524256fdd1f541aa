import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { findNginx } from '../../scripts/debian-packages.js';
import { freePort } from './loopback';
import { removeFolder, retry, startProcess, tempFolder } from './processes';

/** Serves a folder with the settings of docs/packs.md. `requests()` gives "status path range" for each so far. */
export async function startNginx(root: string) {
  const [folder, port] = [await tempFolder('nginx'), await freePort()];
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (use) => `${use}_temp_path ${use};`,
  );
  await writeFile(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; events {}
    http {
      ${temporary.join(' ')}
      log_format short '$status $uri $http_range';
      access_log access.log short;
      sendfile on;
      server {
        listen 127.0.0.1:${port};
        root "${root}";
        types { application/zip zip; application/json json; }
        default_type application/octet-stream;
        add_header Access-Control-Allow-Origin * always;
        add_header Access-Control-Expose-Headers ETag always;
        add_header Cache-Control no-cache;
      }
    }`,
  );
  const nginx = startProcess(findNginx(), ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], {});
  const url = `http://127.0.0.1:${port}/`;
  await retry(
    () => fetch(url, { method: 'HEAD' }),
    () => !nginx.running(),
  ).catch(() => Promise.reject(new Error(nginx.output())));
  return {
    url,
    requests: async () => (await readFile(join(folder, 'access.log'), 'utf8')).trim().split('\n').slice(1),
    stop: () => nginx.stop().then(() => removeFolder(folder)),
  };
}
