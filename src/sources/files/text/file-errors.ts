import { messageOf, SamewiseError, systemCodeOf } from '../../../errors.js';

const CAUSES: Readonly<Record<string, readonly [problem: string, hint: string]>> = {
  ENOENT: ['no such file or folder', 'Check the path. Paths in a configuration are relative to that file.'],
  ENOTDIR: ['a part of the path is not a folder', 'Check the path.'],
  EISDIR: ['it is a folder', 'Name a file.'],
  EACCES: ['permission denied', 'Change its permissions, or use another path.'],
  EROFS: ['the file system is read-only', 'Use another path.'],
  ENOSPC: ['the disk is full', 'Free some space, and run again.'],
  Z_BUF_ERROR: ['the gzip data ends too early', 'Download or compress the file again.'],
  Z_DATA_ERROR: ['the gzip data is damaged', 'Download or compress the file again.'],
};

/** An error of the file system as one of ours. Any other error passes through. */
export function fileError(error: unknown, action: 'read' | 'write', file: string): unknown {
  const code = systemCodeOf(error);
  if (error instanceof SamewiseError) return error.at({ file });
  if (code === undefined || code === 'ABORT_ERR') return error;
  const [problem, hint] = CAUSES[code] ?? [messageOf(error), 'Check the path and the disk.'];
  const kind = action === 'read' ? 'file-unreadable' : 'file-unwritable';
  return new SamewiseError(kind, `cannot ${action} it: ${problem}`, hint, { file });
}
