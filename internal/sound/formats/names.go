package formats

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/ffmpeg"
	"github.com/satkit-go/satkit/internal/sound/wav"
)

// Same is the name of the output format that is each input's own.
const Same = "same"

// Find returns the format with this name or extension, or nil.
func Find(name string) *sound.Format {
	for _, format := range All {
		if slices.Contains(format.Extensions, name) {
			return format
		}
	}
	return nil
}

// Reads reports whether a folder walk takes files with this extension.
func Reads(extension string) bool {
	format := Find(extension)
	return format != nil && format.Open != nil && !slices.Contains(format.OnlyByName, extension)
}

// Delegated reports whether files with this extension are read by ffmpeg.
func Delegated(extension string) bool { return Find(extension) != nil && Find(extension).Delegated }

// Default names the format for files with an extension, or is "" to leave it to their contents.
// MP3 becomes WAV.
func Default(extension string) string {
	if Find(extension) == MP3 {
		return wav.Format.Name
	}
	return SameDefault(extension)
}

// SameDefault is Default for a run that keeps every format that is written.
func SameDefault(extension string) string {
	switch format := Find(extension); {
	case format == nil:
		return ""
	case format.Create == nil:
		return wav.Format.Name
	case format == ffmpeg.M4A: // even if it holds a video
		return format.Name
	}
	return ""
}

// LosslessDefault is Default for a run that encodes nothing with loss anew, in which an MP3 stays one.
func LosslessDefault(extension string) string {
	if Delegated(extension) {
		return wav.Format.Name
	}
	return ""
}

// StaysLossless reports whether a file is an exception to LosslessDefault, such as ALAC in M4A.
func StaysLossless(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	size, err := file.Seek(0, io.SeekEnd)
	return err == nil && ffmpeg.HoldsLossless(io.NewSectionReader(file, 0, size))
}

// Resolve finds an output format, and the extension that its files get.
func Resolve(name string) (format, extension string, err error) {
	const written = "wav, aiff, flac, raw, mp3, m4a, ogg and opus"
	switch found := Find(name); {
	case found == nil:
		return "", "", fmt.Errorf("unknown format %q; the formats are %s", name, written)
	case found.Create == nil:
		return "", "", fmt.Errorf("sataudio does not write %s, only %s; try: sataudio convert IN -f wav | ffmpeg -i - OUT.%s", strings.ToUpper(name), written, name)
	default:
		return found.Name, name, nil
	}
}
