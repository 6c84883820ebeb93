// Package ffmpeg reads and writes, through that program, the formats of sound that we do not
// code ourselves. Samples cross as WAV on a pipe. Where ffmpeg would drop or alter metadata,
// packages asf, mp4, ogg and id3 deal with it directly.
package ffmpeg

import (
	"regexp"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/delegate"
)

// Program is ffmpeg, of version 5 or later.
var Program = &delegate.Program{Name: "ffmpeg", Package: "ffmpeg", VersionFlag: "-version", Tidy: tidy}

// programMemory is about what ffmpeg holds while it codes sound, its libraries aside.
const programMemory = 48 << 20

// arguments start with those of every run. Each message then names its level.
func arguments(parts ...[]string) []string {
	const mostInOnePiece = "268435456" // bytes, which bounds what a damaged header can ask for
	return append([]string{"-hide_banner", "-nostdin", "-nostats", "-y", "-loglevel", "repeat+level+info", "-max_alloc", mostInOnePiece}, slices.Concat(parts...)...)
}

// input opens a name with one demuxer, and lets that reach nothing but files and pipes.
func input(demuxer, name string) []string {
	return []string{"-protocol_whitelist", "file,pipe", "-threads", "1", "-guess_layout_max", "0", "-f", demuxer, "-i", name}
}

// bitExact leaves out version numbers and random serials.
var bitExact = []string{"-fflags", "+bitexact", "-flags:a", "+bitexact"}

// message is one line of ffmpeg's. Its level is empty if it names none.
type message struct{ from, level, text string }

var messageForm = regexp.MustCompile(`^((?:\[[^\]]* @ \w+\] )*)\[(info|warning|error|fatal|panic)\] (?:(?:file:/dev/fd/\d+|pipe:\d): )?(.*)`)

func parseMessage(line string) message {
	if parts := messageForm.FindStringSubmatch(line); parts != nil {
		return message{parts[1], parts[2], parts[3]}
	}
	return message{text: line}
}

func (m message) isError() bool { return m.level != "" && m.level != "info" && m.level != "warning" }

// progressForm is a line of -progress.
var progressForm = regexp.MustCompile(`^[a-z0-9_]+=\s*\S*$`)

func tidy(line string) string {
	m := parseMessage(line)
	isChatter := m.level == "info" || m.level == "warning" || progressForm.MatchString(line) || strings.HasPrefix(m.text, "Conversion failed")
	if isChatter {
		return ""
	}
	return m.text
}
