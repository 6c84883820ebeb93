package command

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"github.com/xrash/smetrics"
)

var negativeAmount = regexp.MustCompile(`^-\.?\d`)

// typedFlag is a flag as the user spelled it.
type typedFlag struct{ typed, name, value string }

// arrange rewrites arguments as "COMMAND --flag=value... -- OPERAND...", because
// package cli takes no flag after an operand, and takes -20 for a flag.
func arrange(app *cli.App, args []string) ([]string, error) {
	flags, operands, err := split(app, args)
	if err != nil {
		return nil, err
	}
	has := func(names ...string) bool {
		return slices.ContainsFunc(flags, func(f typedFlag) bool { return slices.Contains(names, f.name) })
	}
	wantsHelp := has("h", "help")
	if len(operands) > 0 && operands[0] == "help" {
		wantsHelp, operands = true, operands[1:]
	}
	switch {
	case has("version") || has("v") && len(operands) == 0:
		return []string{"--version"}, nil
	case len(operands) == 0 && wantsHelp:
		return []string{"--help"}, nil
	case len(operands) == 0 && len(flags) > 0 && findFlag(allFlags(app), flags[0].name) == nil:
		return nil, unknownFlag(app.Name, flags[0], []cli.Flag{cli.HelpFlag, cli.VersionFlag})
	case len(operands) == 0:
		return nil, nil
	}
	command := app.Command(operands[0])
	if command == nil {
		var names []string
		for _, c := range app.Commands {
			names = append(names, c.Name)
		}
		return nil, fmt.Errorf("no command %q; %s", operands[0], suggest(operands[0], names, "", "see '"+app.Name+" --help'"))
	}
	if wantsHelp {
		return []string{command.Name, "--help"}, nil
	}
	arranged := []string{command.Name}
	for _, flag := range flags {
		known := findFlag(command.Flags, flag.name)
		if known == nil {
			return nil, unknownFlag(app.Name+" "+command.Name, flag, command.Flags)
		}
		arranged = append(arranged, "--"+known.Names()[0]+flag.value)
	}
	return append(append(arranged, "--"), operands[1:]...), nil
}

func allFlags(app *cli.App) (all []cli.Flag) {
	for _, command := range app.Commands {
		all = append(all, command.Flags...)
	}
	return all
}

func findFlag(flags []cli.Flag, name string) cli.Flag {
	for _, flag := range flags {
		if slices.Contains(flag.Names(), name) {
			return flag
		}
	}
	return nil
}

func takesValue(flag cli.Flag) bool {
	described, ok := flag.(cli.DocGenerationFlag)
	return ok && described.TakesValue()
}

func split(app *cli.App, args []string) (flags []typedFlag, operands []string, err error) {
	known := allFlags(app)
	for i := 0; i < len(args); i++ {
		arg := args[i]
		if arg == "--" {
			return flags, append(operands, args[i+1:]...), nil
		}
		if len(arg) < 2 || arg[0] != '-' || negativeAmount.MatchString(arg) {
			operands = append(operands, arg)
			continue
		}
		typed, value, hasValue := strings.Cut(arg, "=")
		flag := typedFlag{typed: typed, name: strings.TrimLeft(typed, "-")}
		if len(flag.name) > 1 && flag.name[0] == 'j' && strings.Trim(flag.name[1:], "0123456789") == "" {
			flag.name, value, hasValue = "j", flag.name[1:], true // as make and xargs take it
		}
		if !hasValue && takesValue(findFlag(known, flag.name)) {
			i++
			if i < len(args) {
				value = args[i]
			}
			hasValue = true
		}
		if hasValue && value == "" {
			return nil, nil, fmt.Errorf("%s needs a value", typed)
		}
		if hasValue {
			flag.value = "=" + value
		}
		flags = append(flags, flag)
	}
	return flags, operands, nil
}

func unknownFlag(where string, flag typedFlag, flags []cli.Flag) error {
	var names []string
	for _, known := range flags {
		names = append(names, known.Names()[0])
	}
	return fmt.Errorf("no flag %s here; %s", flag.typed, suggest(flag.name, names, "--", "see '"+where+" --help', and put -- before names that start with a dash"))
}

// suggest offers the nearest name, if one is near.
func suggest(typed string, names []string, prefix, otherwise string) string {
	typed = strings.ToLower(typed)
	nearest := len(typed)/3 + 2
	for _, name := range names {
		distance := smetrics.WagnerFischer(typed, name, 1, 1, 1)
		if len(typed) >= 3 && (strings.HasPrefix(name, typed) || strings.HasPrefix(typed, name[:min(len(name), 6)])) {
			distance = min(distance, 2)
		}
		if distance < nearest {
			nearest, otherwise = distance, "did you mean "+prefix+name+"?"
		}
	}
	return otherwise
}
