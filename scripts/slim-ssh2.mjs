const UNUSED = 'module.exports = {}';
const ABSENT = 'module.exports = null; throw new Error()';

/**
 * What stands in for the modules that ssh2 requires, by the end of their name. It works without its native add-ons, scc has
 * no use for its server, key maker and HTTP agents, and what few connections need is loaded by the first that does.
 */
const STAND_INS = {
  'cpu-features': ABSENT,
  '/sshcrypto.node': ABSENT,
  '/server.js': UNUSED,
  '/keygen.js': UNUSED,
  '/http-agents.js': UNUSED,
  // For dialling, which scc does itself, and for the agents of Windows.
  dns: UNUSED,
  child_process: UNUSED,
  'bcrypt-pbkdf': `exports.pbkdf = (...args) => require('bcrypt-pbkdf').pbkdf(...args)`,
  '/SFTP.js': `
    let Real;
    exports.SFTP = class {
      constructor(...args) {
        Real ??= require('./protocol/SFTP.js').SFTP;
        return new Real(...args);
      }
      static [Symbol.hasInstance](channel) {
        return Real !== undefined && channel instanceof Real;
      }
    }`,
  // ssh2 compiles WebAssembly for this before every run's first connection. It already depends on TweetNaCl.
  '/poly1305.js': `
    const tag = new Uint8Array(16);
    function authenticate(_address, head, _headLength, body, _bodyLength, key) {
      const message = Buffer.concat([head, body]);
      require('tweetnacl').lowlevel.crypto_onetimeauth(tag, 0, message, 0, message.length, key);
    }
    module.exports = () => ({ HEAPU8: tag, _malloc: () => 0, cwrap: () => authenticate })`,
};

export const slimSsh2 = {
  name: 'slim-ssh2',
  setup(bundler) {
    bundler.onResolve({ filter: /^safer-buffer$/ }, () => ({ path: 'node:buffer', external: true }));
    bundler.onResolve({ filter: new RegExp(`(${Object.keys(STAND_INS).join('|')})$`) }, ({ path, importer }) => {
      const [folder] = /.*node_modules\/ssh2\/lib\//.exec(importer) ?? [];
      const name = Object.keys(STAND_INS).find((end) => path.endsWith(end));
      return folder && name ? { path: name, namespace: 'stand-in', pluginData: folder } : undefined;
    });
    bundler.onLoad({ filter: /^/, namespace: 'stand-in' }, ({ path, pluginData }) => ({
      contents: STAND_INS[path],
      resolveDir: pluginData,
    }));
  },
};
