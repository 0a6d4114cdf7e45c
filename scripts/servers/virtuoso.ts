import { execFile, spawn } from 'node:child_process';
import { copyFile, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { freePort, type TestServer, whenServing } from './process.js';

export interface VirtuosoOptions {
  /** The graph that receives the files. Default: `http://dbpedia.org`. */
  readonly graph?: string;
  /** The row cap. Default: 10,000, as at DBpedia. */
  readonly maxRows?: number;
  /** Default: any free port. */
  readonly port?: number;
  /** Whether `bif:contains` works, as at DBpedia. Default: no, as Virtuoso is installed. */
  readonly hasTextIndex?: boolean;
}

function settings(folder: string, sqlPort: number, httpPort: number, maxRows: number): string {
  return `[Database]
DatabaseFile = ${folder}/virtuoso.db
ErrorLogFile = ${folder}/virtuoso.log
LockFile = ${folder}/virtuoso.lck
TransactionFile = ${folder}/virtuoso.trx
xa_persistent_file = ${folder}/virtuoso.pxa
[TempDatabase]
DatabaseFile = ${folder}/temp.db
TransactionFile = ${folder}/temp.trx
[Parameters]
ServerPort = 127.0.0.1:${sqlPort}
DisableUnixSocket = 1
DirsAllowed = ${folder}
NumberOfBuffers = 60000
MaxDirtyBuffers = 40000
[HTTPServer]
ServerPort = 127.0.0.1:${httpPort}
ServerThreads = 10
MaxKeepAlives = 10
[SPARQL]
ResultSetMaxRows = ${maxRows}
MaxQueryExecutionTime = 120
`;
}

const sqlString = (text: string): string => `'${text.replaceAll('\\', '\\\\').replaceAll("'", "''")}'`;

async function execute(sqlPort: number, statement: string, subject: string): Promise<void> {
  const args = [`127.0.0.1:${sqlPort}`, 'dba', 'dba', `exec=${statement};`];
  const { stdout, stderr } = await promisify(execFile)('isql-vt', args);
  if (`${stdout}${stderr}`.includes('*** Error'))
    throw new Error(`Virtuoso refused ${subject}: ${stdout}${stderr}`);
}

/** Starts Debian's `virtuoso-opensource-7-bin` on loopback, with these Turtle or N-Triples files loaded. */
export async function startVirtuoso(
  files: readonly string[],
  options: VirtuosoOptions = {},
): Promise<TestServer> {
  const { graph = 'http://dbpedia.org', maxRows = 10_000, port = await freePort() } = options;
  const folder = await mkdtemp(join(tmpdir(), 'samewise-virtuoso-'));
  const sqlPort = await freePort();
  await writeFile(join(folder, 'virtuoso.ini'), settings(folder, sqlPort, port, maxRows));
  const child = spawn('virtuoso-t', ['-f', '-c', 'virtuoso.ini'], { cwd: folder, stdio: 'ignore' });
  const server = await whenServing(child, `http://127.0.0.1:${port}/sparql`);
  const stop = async (): Promise<void> => {
    await server.stop();
    await rm(folder, { recursive: true, force: true });
  };
  try {
    for (const [number, file] of files.entries()) {
      const copy = join(folder, `data-${number}.ttl`);
      await copyFile(file, copy);
      await execute(
        sqlPort,
        `DB.DBA.TTLP_MT(file_to_string_output(${sqlString(copy)}), '', ${sqlString(graph)})`,
        file,
      );
    }
    if (options.hasTextIndex) {
      await execute(sqlPort, "DB.DBA.RDF_OBJ_FT_RULE_ADD(null, null, 'all')", 'the text index');
      await execute(sqlPort, 'DB.DBA.VT_INC_INDEX_DB_DBA_RDF_OBJ()', 'the text index');
    }
  } catch (error) {
    await stop();
    throw error;
  }
  return { url: server.url, stop };
}
