// Command sataudio amplifies, mixes and converts sound without wrapping around.
package main

import (
	"os"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/delegate"
	"github.com/satkit-go/satkit/internal/sound/ffmpeg"
	"github.com/satkit-go/satkit/internal/sound/formats"
)

var tool = &command.Tool{
	Name:    "sataudio",
	Summary: "amplify, mix and convert sound; a loud peak never flips sign",
	Formats: batch.Formats{
		Reads: formats.Reads, Resolve: formats.Resolve, Default: formats.Default,
		Same: formats.Same, SameDefault: formats.SameDefault,
		Delegated: formats.Delegated, CheckDelegate: ffmpeg.Program.Check,
	},
	Delegates:  []*delegate.Program{ffmpeg.Program},
	WriteFlags: writeFlags,
	ReadFlags:  readFlags,
	Commands:   []*command.Command{gain, mix, normalize, limit, fade, apply, convert, info, compare},
}

func main() { os.Exit(tool.Main()) }
