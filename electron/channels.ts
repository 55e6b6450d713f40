/** The IPC channels between the preload script and the main process. */
export const CHANNELS = { call: 'call', event: 'event', openDropped: 'open-dropped' } as const;
