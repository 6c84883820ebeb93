package main

import (
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/command"
)

var convert = &command.Command{
	Name:     "convert",
	Summary:  "change format or depth, and nothing else",
	Details:  "The formats are jpeg, png, webp, gif, tiff, bmp, pnm and pam, and through vips heic, avif and jxl.",
	Examples: []string{"scan.tif -o scan.png", "photos/ -o web/ --format webp --quality 80"},
	Prepare:  func(call *command.Call) (batch.Job, error) { return process(call) },
}
