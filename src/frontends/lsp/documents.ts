import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { posix, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { hasCode } from '../../errors';
import { decode, encode } from '../../syntax/encoding';
import { isFile, withCapitalDrive } from '../../system/files';

/** A document's path. One that is not a local file is treated as `Untitled.hs` in the current folder. */
export function pathOf({ uri, languageId }: TextDocument): string {
  const file = localFile(uri);
  if (file !== undefined) return file;
  // Editors call the language lhaskell, "literate haskell" or haskell-literate.
  if (/^lhaskell$|literate/i.test(languageId)) return resolve('Untitled.lhs');
  const extension = posix.extname(uri.replace(/[?#].*/, ''));
  return resolve(`Untitled${/hs/.test(extension) ? extension : '.hs'}`);
}

/**
 * The documents that differ from their files, by path. The others are left out so that GHC can reuse what it
 * has compiled from disk.
 */
export function unsavedTexts(documents: TextDocument[]): Map<string, string> {
  const texts = new Map<string, string>();
  for (const document of documents) {
    const [path, text] = [localFile(document.uri), document.getText()];
    if (path === undefined || (isFile(path) && readFileSync(path).equals(encode(text)))) continue;
    texts.set(path, text);
  }
  return texts;
}

/** A file's text on disk, or undefined if it is gone. */
export function savedText(path: string): string | undefined {
  return isFile(path) ? decode(readFileSync(path)).text : undefined;
}

function localFile(uri: string): string | undefined {
  if (!URL.canParse(uri)) return undefined;
  const url = new URL(uri);
  // Neovim calls a buffer without a name "file://".
  if (url.protocol !== 'file:' || url.pathname === '/') return undefined;
  if (url.host === hostname().toLowerCase()) url.host = '';
  try {
    return withCapitalDrive(fileURLToPath(url));
  } catch (error) {
    if (
      error instanceof URIError ||
      hasCode(error, 'ERR_INVALID_FILE_URL_HOST', 'ERR_INVALID_FILE_URL_PATH')
    ) {
      return undefined;
    }
    throw error;
  }
}
