import { dirname, join } from 'node:path';

/** Why Electron did not start, from what it printed, and the way out where one is known. */
export function explainFailure(program: string, stderr: string): string | undefined {
  if (/SUID sandbox helper|No usable sandbox|Failed to move to new namespace/.test(stderr)) {
    const helper = `"${join(dirname(program), 'chrome-sandbox')}"`;
    return (
      "this system keeps programs from making the namespaces that Electron's sandbox needs, as Ubuntu does from 24.04.\n" +
      `An administrator can let its helper make them: sudo chown root ${helper} && sudo chmod 4755 ${helper}`
    );
  }
  if (/Running as root without --no-sandbox/.test(stderr))
    return "Electron's sandbox does not run as root; start Caremap as an ordinary user";
  const library = /error while loading shared libraries: ([^\s:]+)/.exec(stderr)?.[1];
  if (library) return `Electron needs the library ${library}; install the package of your system that has it`;
  const glibc = /GLIBC_([\d.]+)'? not found/.exec(stderr)?.[1];
  return glibc && `Electron needs glibc ${glibc}, and this system's is older`;
}
