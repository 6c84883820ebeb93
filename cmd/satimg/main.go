// Command satimg brightens, mixes and converts pictures without wrapping around.
package main

import (
	"os"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/delegate"
	"github.com/satkit-go/satkit/internal/picture/formats"
	"github.com/satkit-go/satkit/internal/picture/vips"
)

var tool = &command.Tool{
	Name:    "satimg",
	Summary: "brighten, mix and convert pictures; white stays white",
	Formats: batch.Formats{
		Reads: formats.Reads, Resolve: formats.Resolve, Default: ownFormat, Same: "same", SameDefault: ownFormat,
		Delegated: formats.Delegated, CheckDelegate: vips.Program.Check,
	},
	Delegates:  []*delegate.Program{vips.Program},
	WriteFlags: writeFlags,
	ReadFlags:  readFlags,
	Commands:   []*command.Command{resize, brighten, gain, contrast, gamma, exposure, levels, apply, mix, overlay, convert, info, compare},
}

// ownFormat names no other for an extension, since every format that is read is written.
func ownFormat(string) string { return "" }

func main() { os.Exit(tool.Main()) }
