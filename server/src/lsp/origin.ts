import { existsSync } from 'node:fs';
import { URI } from 'vscode-uri';

/** Where a document comes from. */
export interface Origin {
  /** The file that it is, will be saved as, or is a version of. */
  path?: string;
  /** The old side of a diff, or the like. */
  isVersion: boolean;
}

const VERSION_SCHEMES = /^(git|gitlens|git-graph|hg|hg-original|svn|perforce|pr|review|vscode-local-history)$/;

export function originOf(uri: string): Origin {
  const parsed = URI.parse(uri);
  const { scheme, authority, path } = parsed;
  if (scheme === 'file') return { path: parsed.fsPath, isVersion: false };
  // Git and untitled documents keep a network share's host. Other schemes put their own data there.
  const keepsHost = scheme === 'git' || scheme === 'untitled';
  const file = /^\/[^/\\]/.test(path)
    ? URI.from({ scheme: 'file', authority: keepsHost ? authority : '', path }).fsPath
    : undefined;
  if (scheme === 'untitled' || scheme === 'vscode-notebook-cell') return { path: file, isVersion: false };
  // Any extension can bring a scheme. One that shows a file of this disk under another name shows a version of it.
  const isVersion = VERSION_SCHEMES.test(scheme) || (!authority && file !== undefined && existsSync(file));
  return { path: isVersion ? file : undefined, isVersion };
}
