// Neovim's Node host loads this with require, and wants its functions registered at once.
// The commands are in plugin/addsig.vim, so they exist once whether or not there is a manifest.

/** @param {import('neovim').NvimPlugin} plugin */
module.exports = (plugin) => {
  let handler;
  plugin.registerFunction(
    'AddsigAsk',
    async ([question]) => {
      try {
        handler ??= import('../../../dist/neovim.js').then(({ connect }) => connect(plugin));
        await (
          await handler
        )(question);
      } catch (error) {
        // The host would hide this.
        const message = `the plugin failed to load; run :AddSigBuild: ${error.message}`;
        await plugin.nvim.call('addsig#host#receive', [
          { id: question.id, answer: { message, level: 'error' } },
        ]);
      }
    },
    { sync: false },
  );
};
