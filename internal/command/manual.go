package command

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"
)

func manualCommands(app *cli.App) []*cli.Command {
	printer := func(text func(*cli.Context) (string, error)) cli.ActionFunc {
		return func(context *cli.Context) error {
			page, err := text(context)
			if err == nil {
				_, err = io.WriteString(app.Writer, page)
			}
			return err
		}
	}
	return []*cli.Command{{
		Name: "completion", Usage: "print the completion script for a shell", HideHelpCommand: true,
		UsageText: app.Name + " completion bash|zsh|fish", Description: "Examples:\n  source <(" + app.Name + " completion bash)",
		Action: printer(func(context *cli.Context) (string, error) { return completion(app, context.Args().First()) }),
	}, {
		Name: "man", Usage: "print the manual page", HideHelpCommand: true,
		UsageText: app.Name + " man", Description: "Examples:\n  " + app.Name + " man | man -l -",
		Action: printer(func(*cli.Context) (string, error) { return manPage(app) }),
	}}
}

// manPage adds each command's description, which package cli leaves out.
func manPage(app *cli.App) (string, error) {
	for _, command := range app.Commands {
		command.UsageText += "\n\n" + command.Description
	}
	return app.ToManWithSection(1)
}

// completion's scripts hold every word, and never run the tool: package cli would
// do the real work for a request that came after "--".
func completion(app *cli.App, shell string) (string, error) {
	var names []string
	var cases strings.Builder
	for _, command := range app.Commands {
		flags := "--help"
		for _, flag := range command.Flags {
			flags += " --" + flag.Names()[0]
		}
		names = append(names, command.Name)
		fmt.Fprintf(&cases, "\t%s) choices='%s' ;;\n", command.Name, flags)
	}
	switch shell {
	case "bash":
		return fmt.Sprintf(bashScript, app.Name, strings.Join(names, " "), cases.String()), nil
	case "zsh":
		return fmt.Sprintf(zshScript, app.Name, strings.Join(names, " "), cases.String()), nil
	case "fish":
		return app.ToFishCompletion()
	}
	return "", errors.New("name the shell: bash, zsh or fish")
}

const bashScript = `_%[1]s() {
	local choices word=${COMP_WORDS[COMP_CWORD]}
	case ${COMP_WORDS[1]} in
%[3]s	esac
	if ((COMP_CWORD == 1)); then choices='%[2]s'; elif [[ $word != -* ]]; then return; fi
	COMPREPLY=($(compgen -W "$choices" -- "$word"))
}
complete -o default -F _%[1]s %[1]s
`

const zshScript = `#compdef %[1]s
local choices
case $words[2] in
%[3]sesac
if ((CURRENT == 2)); then compadd %[2]s; elif [[ $PREFIX == -* ]]; then compadd -- ${=choices}; else _files; fi
`
