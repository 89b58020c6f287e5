import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readConfig, VARIABLES } from '../../src/service/config.js';

test('by default the server is on loopback, with its own database', () => {
  const config = readConfig({ DATABASE_URL: '', QSTABLE_PORT: '' });
  expect(config).toMatchObject({
    host: '127.0.0.1',
    port: 4000,
    dataDir: '.qstable',
    databaseUrl: undefined,
  });
});

test('flags win over the environment, and lists are split', () => {
  const config = readConfig({ QSTABLE_PORT: '1', QSTABLE_ALLOWED_HOSTS: 'a, b,' }, { port: '0' });
  expect(config).toMatchObject({ port: 0, allowedHosts: ['a', 'b'] });
});

test('every bad setting is named at once, and no value is repeated', () => {
  const environment = {
    DATABASE_URL: 'mysql://u:hunter2@db',
    QSTABLE_LOG_LEVEL: 'loud',
    QSTABLE_ATTEMPTS: '1e1',
  };
  expect(() => readConfig(environment, { port: '70000' })).toThrow(
    [
      'DATABASE_URL must be a URL such as postgres://user:password@host:5432/qstable.',
      '--port must be a whole number from 0 to 65535.',
      'QSTABLE_LOG_LEVEL must be one of debug, info, warn, error, silent.',
      'QSTABLE_ATTEMPTS must be a whole number from 1 to 100.',
    ].join('\n'),
  );
});

test('the manual has every setting', () => {
  const pages = ['operations', 'api', 'limits', 'proxy', 'webhooks', 'audit-trail'].map(
    (page) => new URL(`../../docs/${page}.md`, import.meta.url),
  );
  const manual = pages.map((page) => readFileSync(page, 'utf8')).join();
  expect(VARIABLES.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});
