import type { NvimPlugin } from 'neovim';
import type { EditorRequest } from './protocol';
import { EditorService } from './service';

/** Neovim's transport. Returns the handler for rplugin/node/addsig to give each question to. */
export function connect({ nvim }: NvimPlugin): (question: EditorRequest) => Promise<void> {
  const service = new EditorService((message) =>
    nvim.notify('nvim_call_function', ['addsig#host#receive', [message]]),
  );
  // The host may be shared with other plugins, so it is not ours to end. It ends once nothing keeps it busy.
  nvim.on('disconnect', () => service.stop());
  return (question) => service.handle(question);
}
