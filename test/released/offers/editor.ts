import manifest from '../../../package.json' with { type: 'json' };

interface Setting {
  type: string;
  default: unknown;
  enum?: string[];
}

function settingOffers([name, setting]: [string, Setting]): string[] {
  return [
    `${name}: ${setting.type}`,
    `${name} defaults to ${JSON.stringify(setting.default)}`,
    ...(setting.enum ?? []).map((value) => `${name} takes ${value}`),
  ];
}

export function editorOffers() {
  const { commands, configuration, keybindings, languages } = manifest.contributes;
  return {
    'editor identity': [
      `${manifest.publisher}.${manifest.name}`,
      ...languages.flatMap(({ id, extensions }) => extensions.map((ending) => `${ending} is ${id}`)),
      ...manifest.activationEvents,
    ],
    'editor commands': commands.map(({ command }) => command),
    'editor keys': keybindings.map(({ command, key, mac }) => `${command}: ${key}, ${mac}`),
    'editor settings': Object.entries(configuration.properties).flatMap(settingOffers),
  };
}
