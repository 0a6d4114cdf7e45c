import { constants, copyFileSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { SamewiseError } from '../../errors.js';
import { fileError } from '../../sources/files/text/file-errors.js';
import { note } from '../terminal.js';
import { packageFile } from '../../package.js';

const STARTER = packageFile('configs/starter');

export function initCommand(): Command {
  return new Command('init')
    .description('Write a starter folder that runs offline.')
    .argument('[folder]', 'where to write it', '.')
    .addHelpText('after', '\nExample:\n  samewise init my-catalogue')
    .action(init);
}

function init(folder: string): void {
  const names = readdirSync(STARTER);
  const file = names.map((name) => join(folder, name)).find((path) => existsSync(path));
  if (file)
    throw new SamewiseError(
      'file-unwritable',
      'it exists already, so nothing was written',
      'Name a new folder.',
      { file },
    );
  try {
    mkdirSync(folder, { recursive: true });
    for (const name of names) copyFileSync(join(STARTER, name), join(folder, name), constants.COPYFILE_EXCL);
  } catch (error) {
    throw fileError(error, 'write', folder);
  }
  note(
    `Wrote ${names.join(', ')}. In that folder, try:`,
    '  samewise check',
    '  samewise link',
    '  samewise ask my:1 dbr:Marie_Curie',
  );
}
