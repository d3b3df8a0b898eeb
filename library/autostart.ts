/** Whether the home's node starts when this user logs in, in each system's own way. */
import { hash } from 'node:crypto'
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { basename, dirname, join } from 'node:path'
import { causeOf } from '../config/formats/file-cause.ts'
import { existingHome, type Home, homeAt } from '../node/home/home.ts'
import { refusal } from '../reliability/diagnostic.ts'
import { html } from '../views/markup.ts'

export interface Autostart {
  readonly on: boolean
  /** The file that the system reads at login. */
  readonly file: string
}

interface Way {
  readonly file: string
  readonly text: (command: readonly string[]) => string
  /** A link to the file, by which the system knows that it is wanted. */
  readonly link?: string
}

const escaped = (text: string, special: RegExp): string => text.replace(special, '\\$&')

function startupFolder(name: string): Way {
  const appData = process.env.APPDATA ?? join(homedir(), 'AppData', 'Roaming')
  const word = (text: string): string => `"${text.replaceAll('%', '%%')}"`
  return {
    file: join(appData, 'Microsoft/Windows/Start Menu/Programs/Startup', `${name}.cmd`),
    // Code page 65001 is UTF-8, in which the paths are written.
    text: command =>
      `@echo off\r\nchcp 65001 >nul\r\nstart "survseal node" /min ${command.map(word).join(' ')}\r\n`
  }
}

function launchAgent(name: string): Way {
  return {
    file: join(homedir(), 'Library/LaunchAgents', `${name}.plist`),
    text: command =>
      [
        '<?xml version="1.0" encoding="UTF-8"?>',
        `<plist version="1.0"><dict><key>Label</key><string>${name}</string>`,
        '<key>ProgramArguments</key><array>',
        ...command.map(word => `<string>${html`${word}`.source}</string>`),
        '</array><key>RunAtLoad</key><true/>',
        '<key>KeepAlive</key><dict><key>Crashed</key><true/></dict></dict></plist>\n'
      ].join('\n')
  }
}

const configFolder = (): string => process.env.XDG_CONFIG_HOME || join(homedir(), '.config')

function systemdUnit(name: string): Way {
  const file = join(configFolder(), 'systemd/user', `${name}.service`)
  const word = (text: string): string => `"${escaped(text, /["\\]/g).replace(/[%$]/g, '$&$&')}"`
  return {
    file,
    link: join(dirname(file), 'default.target.wants', basename(file)),
    text: command =>
      '[Unit]\nDescription=survseal node\n\n' +
      `[Service]\nExecStart=${command.map(word).join(' ')}\nRestart=on-failure\nRestartSec=30\n\n` +
      '[Install]\nWantedBy=default.target\n'
  }
}

function desktopEntry(name: string): Way {
  // The entry's reader takes one layer of backslashes off, and the reader of Exec another.
  const word = (text: string): string =>
    `"${escaped(escaped(text, /["`$\\]/g), /\\/g).replaceAll('%', '%%')}"`
  return {
    file: join(configFolder(), 'autostart', `${name}.desktop`),
    text: command =>
      `[Desktop Entry]\nType=Application\nName=survseal node\nExec=${command.map(word).join(' ')}\n`
  }
}

/** Each home has a file of its own. */
export function wayFor({ folder }: Home, platform = process.platform): Way {
  const name = `survseal-${hash('sha256', folder).slice(0, 8)}`
  if (platform === 'win32') return startupFolder(name)
  if (platform === 'darwin') return launchAgent(name)
  return existsSync('/run/systemd/system') ? systemdUnit(name) : desktopEntry(name)
}

export function autostartOf(folder: string | undefined): Autostart {
  const { file } = wayFor(homeAt(folder))
  return { on: existsSync(file), file }
}

/** It takes effect at the next login. A node that is running is left as it is. */
export function setAutostart(folder: string | undefined, on: boolean): Autostart {
  const home = on ? existingHome(folder) : homeAt(folder)
  const { file, link, text } = wayFor(home)
  const command = [process.execPath, process.argv[1], 'node', '--home', home.folder]
  if (command.some(word => /\p{Cc}/u.test(word)))
    throw refusal('bad-value', 'this path has a control character', 'Rename the folder.', {
      file: home.folder
    })
  try {
    for (const path of [link, file]) if (path !== undefined) rmSync(path, { force: true })
    if (!on) return { on, file }
    mkdirSync(dirname(link ?? file), { recursive: true })
    writeFileSync(file, text(command))
    if (link !== undefined) symlinkSync(file, link)
    return { on, file }
  } catch (error) {
    const hint = 'Ask your IT staff to have "survseal node" started when you log in.'
    throw refusal('unwritable-file', `cannot change this file (${causeOf(error)})`, hint, { file })
  }
}
