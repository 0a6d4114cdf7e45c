/** Peers and servers that Debian does not package are installed under `.work/peers`, on first use. */
import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { workFolder } from './folders.js';

const succeeds = (program: string, args: readonly string[]): boolean =>
  spawnSync(program, args, { stdio: ['ignore', 2, 2] }).status === 0;

/** The folder whose `node_modules` holds the package, unless it cannot be had. */
export function npmPackage(name: string, version: string): string | undefined {
  const folder = workFolder('peers', 'npm');
  const isThere = existsSync(join(folder, 'node_modules', name));
  return isThere || succeeds('npm', ['install', '--prefix', folder, '--loglevel=error', `${name}@${version}`])
    ? folder
    : undefined;
}

/** The Python of a virtual environment that has the requirement, unless it cannot be had. */
export function pythonWith(requirement: string, ...pins: string[]): string | undefined {
  const folder = workFolder('peers', 'python');
  const python = join(folder, 'bin/python');
  const receipt = join(folder, `${requirement}.installed`);
  if (existsSync(receipt)) return python;
  if (
    !succeeds('python3', ['-m', 'venv', folder]) ||
    !succeeds(python, ['-m', 'pip', 'install', '--quiet', requirement, ...pins])
  )
    return undefined;
  writeFileSync(receipt, '');
  return python;
}

/** The class path of a Maven artifact (`group:name:version`) and all that it needs, unless it cannot be had. */
export function mavenClassPath(...artifacts: string[]): string | undefined {
  const folder = workFolder('peers', artifacts[0]!.replaceAll(':', '-'));
  const dependencies = artifacts.map((artifact) => {
    const [group, name, version] = artifact.split(':');
    return `<dependency><groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version></dependency>`;
  });
  const identity =
    '<modelVersion>4.0.0</modelVersion><groupId>peer</groupId><artifactId>peer</artifactId><version>1</version>';
  writeFileSync(
    join(folder, 'pom.xml'),
    `<project>${identity}<dependencies>${dependencies.join('')}</dependencies></project>`,
  );
  const copy = [
    '--quiet',
    '--batch-mode',
    '-f',
    join(folder, 'pom.xml'),
    'dependency:copy-dependencies',
    '-DoutputDirectory=lib',
  ];
  return existsSync(join(folder, 'lib')) || succeeds('mvn', copy) ? join(folder, 'lib/*') : undefined;
}

/** An environment in which `spark-submit` is that of pip's pyspark, unless it cannot be had. */
export function sparkEnvironment(): Record<string, string> | undefined {
  const python = pythonWith(PYSPARK);
  return python ? { PATH: `${dirname(python)}${delimiter}${process.env.PATH}` } : undefined;
}

export const PROBLOG = 'problog==2.2.7';

/** The command that runs a one-file Java program on these artifacts, compiled beforehand, unless they cannot be had. */
export function javaProgram(source: string, ...artifacts: string[]): string[] | undefined {
  const classPath = mavenClassPath(...artifacts);
  const classes = workFolder('peers', 'classes');
  return classPath && succeeds('javac', ['-proc:none', '-cp', classPath, '-d', classes, source])
    ? ['java', '-cp', `${classes}:${classPath}`, basename(source, '.java')]
    : undefined;
}
export const SPARQL_WRAPPER = 'SPARQLWrapper==2.0.0';
export const RDFLIB = 'rdflib==7.6.0';
export const SPLINK = ['splink==4.0.12', 'sqlglot<27'] as const;
export const SSSOM = 'sssom==0.4.21';
export const PYSPARK = 'pyspark==4.0.1';
