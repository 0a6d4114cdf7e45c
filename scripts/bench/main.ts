/**
 * `npm run bench -- [SUITE…]`. SEED varies the generated data, LIMIT is a peer's time in seconds, and BESIDE is a
 * commit whose build also runs each of our commands.
 */
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';

const suites = readdirSync(join(import.meta.dirname, 'suites')).map((file) => file.replace(/\.ts$/, ''));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : suites;
if (chosen.some((name) => !suites.includes(name))) {
  console.error(`The suites are ${suites.join(', ')}.`);
  process.exit(2);
}
console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.version}`);
for (const name of chosen) {
  console.log(`\n## ${name}`);
  const suite = (await import(`./suites/${name}.js`)) as { run(): void | Promise<void> };
  await suite.run();
}
