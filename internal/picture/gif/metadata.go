package gif

import (
	"bytes"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// An application's name and code fill its extension's first sub-block (section 26).
const applicationBytes = 11

// The first byte of a loop extension's data says what follows.
const loopCount = 1

// addExtension takes the sub-blocks of any but a control block. A piece's Data is the whole extension.
func (s *survey) addExtension(label byte, run []byte) {
	data := joinSubBlocks(run)
	piece := picture.Piece{Name: "an extension of an unknown kind", Home: formatName, Data: slices.Concat([]byte{introducesExtension, label}, run)}
	switch {
	case label == labelPlainText: // which takes the control block, and which no viewer draws
		s.awaitsImage = false
		s.add(picture.Piece{Kind: picture.Private, Name: "a plain text extension"})
	case label == labelComment:
		s.meta.Text = append(s.meta.Text, picture.Text{Key: picture.CommentKey, Value: media.Text(data)})
		piece.Kind, piece.Name = picture.Twin, "a comment"
		s.add(piece)
	case label == labelApplication && len(data) >= applicationBytes:
		s.addApplication(string(data[:applicationBytes]), data[applicationBytes:], run[1+applicationBytes:], piece)
	default:
		s.add(piece)
	}
}

// addApplication takes what follows the name both as data and with the sizes of its sub-blocks.
func (s *survey) addApplication(name string, data, run []byte, piece picture.Piece) {
	isLoop := name == loopApplication || name == "ANIMEXTS1.0"
	packet, hasTrailer := bytes.CutSuffix(run, xmpTrailer)
	piece.Name = "another application's extension"
	switch {
	case isLoop && len(data) >= 3 && data[0] == loopCount:
		s.info.Plays = short(data[1:])
		if s.info.Plays > 0 {
			s.info.Plays++ // the count is of repeats, after the first play
		}
		return
	case name == iccApplication:
		s.add(picture.SetOnce(&s.meta.ICC, data, "colour profile")...)
		return
	case name == xmpApplication && hasTrailer:
		s.add(picture.SetOnce(&s.meta.XMP, packet, "XMP packet")...)
		return
	case name == xmpApplication:
		piece = picture.Piece{Kind: picture.Damaged, Name: "the XMP packet"}
	case strings.HasPrefix(name, "C2PA_GIF"):
		piece.Kind, piece.Name = picture.Seal, "the content credentials"
	case isLoop || name == "ImageMagick": // how much to buffer; a gamma that no viewer heeds
		piece.Kind = picture.Hint
	}
	s.add(piece)
}

func resolutionOf(aspect byte) picture.Resolution {
	width := int(aspect) + aspectOffset
	if aspect == 0 || width == aspectUnit {
		return picture.Resolution{}
	}
	return picture.Resolution{X: aspectUnit, Y: float64(width)} // wider pixels are fewer
}

func appendApplication(file []byte, name string) []byte {
	return append(append(file, introducesExtension, labelApplication, applicationBytes), name...)
}

// appendLoop leaves out the extension for one play, which is what its absence means.
func appendLoop(file []byte, plays int) []byte {
	if plays == 1 {
		return file
	}
	return appendSubBlocks(appendApplication(file, loopApplication), appendShorts([]byte{loopCount}, max(0, plays-1)))
}

func appendMetadata(file []byte, meta *picture.Metadata) []byte {
	if len(meta.ICC) > 0 {
		file = appendSubBlocks(appendApplication(file, iccApplication), meta.ICC)
	}
	if len(meta.XMP) > 0 {
		file = append(append(appendApplication(file, xmpApplication), meta.XMP...), xmpTrailer...)
	}
	hasComments := false
	for _, piece := range meta.PiecesFor(formatName) {
		hasComments = hasComments || piece.Kind == picture.Twin
		file = append(file, piece.Data...)
	}
	for i := 0; !hasComments && i < len(meta.Text); i++ {
		file = appendSubBlocks(append(file, introducesExtension, labelComment), []byte(meta.Text[i].AsComment()))
	}
	return file
}
