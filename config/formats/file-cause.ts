const CAUSES: Partial<Record<string, string>> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EISDIR: 'a folder has that name',
  EEXIST: 'a file has that name',
  ENOTDIR: 'a part of the path is a file',
  ENOENT: 'its folder does not exist',
  ENOTEMPTY: 'the folder is not empty',
  ENAMETOOLONG: 'the name is too long'
}

/** Why a file could not be written, in words. */
export function causeOf(error: unknown): string {
  const { code = 'an unknown cause' } = error as NodeJS.ErrnoException
  return CAUSES[code] ?? code
}
