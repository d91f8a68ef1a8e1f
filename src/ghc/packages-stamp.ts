import { join } from 'node:path';
import { isFile, stampOf } from '../system/files';
import type { Launch } from './launch';
import { parseLibraryFolder } from './messages/paths';
import { packageEnvironmentFiles, userFolders } from './package-environment';
import type { Run } from './repl';

/** A script around GHC may add arguments and variables, so the running GHCi is asked for its own. */
const SHOW_INVOCATION = [
  'GHC.Environment.getFullArgs',
  ...['GHC_PACKAGE_PATH', 'GHC_ENVIRONMENT'].map((name) => `System.Environment.getEnv "${name}"`),
];

/** Returns a text that changes whenever a GHCi's packages may have, or undefined if there is no telling. */
export async function packagesStamp(launch: Launch, run: Run): Promise<string | undefined> {
  if (launch.morePackages) return undefined;
  // A build tool names each package by its unit id, so they stay the same until it runs again.
  if (launch.recordFile !== undefined) return stampOf([launch.recordFile]);
  // Any database but the global one and the user's may hold a package that is rebuilt without being registered again.
  if (packageEnvironmentFiles(launch).length > 0) return undefined;
  const { out } = await run(...SHOW_INVOCATION);
  const hasOtherDatabase = /"--?package-(db|conf|env)|^"/m.test(out);
  const folder = hasOtherDatabase ? undefined : parseLibraryFolder(out);
  if (folder === undefined) return undefined;
  const databases = [folder, ...userFolders()].map((one) => join(one, 'package.conf.d', 'package.cache'));
  return isFile(databases[0] ?? '') ? stampOf(databases) : undefined;
}
