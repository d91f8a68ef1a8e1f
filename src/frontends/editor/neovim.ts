import type { NvimPlugin } from 'neovim';
import type { EditorRequest } from './protocol';
import { EditorService } from './service';

/** Connects to Neovim, and returns the handler for rplugin/node/addsig to give each question to. */
export function connect({ nvim }: NvimPlugin): (question: EditorRequest) => Promise<void> {
  const service = new EditorService((message) =>
    nvim.notify('nvim_call_function', ['addsig#host#receive', [message]]),
  );
  // Other plugins may share the host, so this only stops GHCi. The host exits by itself once it is idle.
  nvim.on('disconnect', () => service.stop());
  return (question) => service.handle(question);
}
