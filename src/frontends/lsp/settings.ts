import {
  CodeLensRefreshRequest,
  DidChangeConfigurationNotification,
  MessageType,
} from 'vscode-languageserver/node';
import { asAddsigError } from '../../errors';
import { type Options, OPTIONS, readOptions } from '../../options';
import type { Client } from './client';

const SECTION = 'addsig';

/** The options: flags, overridden by `initializationOptions`, overridden by the client's settings. */
export class Settings {
  private options: Options;
  /** Chains the changes so that they apply in order, even though some must be fetched from the client. */
  private changes = Promise.resolve();

  constructor(
    private readonly client: Client,
    private initial: Options,
  ) {
    this.options = initial;
  }

  /** Applies the options of the `initialize` request, and throws if they are invalid. */
  initialize(initializationOptions: unknown): void {
    this.options = this.initial = readOptions(this.initial, initializationOptions ?? {});
  }

  /** Subscribes to changes of the client's settings, and fetches the current ones. */
  follow(): void {
    const { client } = this;
    if (client.capabilities.workspace?.didChangeConfiguration?.dynamicRegistration) {
      const { type } = DidChangeConfigurationNotification;
      void client.optional(
        'to tell of new settings',
        client.connection.client.register(type, { section: SECTION }),
      );
    }
    this.change(undefined);
  }

  change(settings: unknown): void {
    this.changes = this.changes.then(async () =>
      this.apply(addsigSettingsIn(settings) ?? (await this.fetch())),
    );
  }

  async current(): Promise<Options> {
    await this.changes;
    return this.options;
  }

  private async fetch(): Promise<unknown> {
    const { client } = this;
    if (!client.capabilities.workspace?.configuration) return undefined;
    return client.optional<unknown>('its settings', client.connection.workspace.getConfiguration(SECTION));
  }

  private apply(section: unknown): void {
    const { client } = this;
    const before = JSON.stringify(this.options);
    try {
      this.options = readOptions(this.initial, section ?? {});
    } catch (error) {
      client.show(MessageType.Error, `the settings stay as they were: ${asAddsigError(error).message}`);
    }
    if (JSON.stringify(this.options) !== before && client.capabilities.workspace?.codeLens?.refreshSupport) {
      void client.optional('to refresh lenses', client.connection.sendRequest(CodeLensRefreshRequest.type));
    }
  }
}

/**
 * Extracts addsig's settings from a notification. Clients send an `addsig` section, or the bare options,
 * perhaps mixed with another server's, or nothing at all and expect to be asked.
 */
function addsigSettingsIn(settings: unknown): unknown {
  if (typeof settings !== 'object' || settings === null) return undefined;
  if (SECTION in settings) return settings[SECTION];
  const bare = Object.entries(settings).filter(([name]) => Object.hasOwn(OPTIONS, name));
  return bare.length > 0 ? Object.fromEntries(bare) : undefined;
}
