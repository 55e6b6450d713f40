import { InputError } from '../engine/support/errors.ts';

export const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than the system allows',
  ELOOP: 'its links form a loop',
  ENAMETOOLONG: 'the name is too long',
};

/** What the system says of a file is the user's to mend, and no fault of ours. Other errors pass as they are. */
export function fileError(error: unknown, verb: string, file: string): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === undefined ? error : new InputError(`cannot ${verb} it: ${CAUSES[code] ?? message}`, { file });
}
