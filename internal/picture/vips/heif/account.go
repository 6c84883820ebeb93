package heif

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/satkit-go/satkit/internal/bmff"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/vips/still"
)

// account says what everything in a file is, beside the main picture's pixels.
type account struct {
	env   *media.Env
	file  *file
	main  *mainPicture
	found *still.Picture
}

const xmpType = "application/rdf+xml"

var motionVideo = picture.Piece{Kind: picture.Video, Name: "the motion video"}

func (a *account) take() error {
	a.main.readColour(a.found)
	for _, step := range []func() error{a.takeProperties, a.takeItems, a.takeBoxes, a.takeGaps} {
		if err := step(); err != nil {
			return err
		}
	}
	view, isSound := viewOf(a.main.colour)
	if !isSound {
		a.found.AddDamaged("the crop")
	}
	a.found.Shown = view.stored()
	a.found.Orient(a.env, view.orientation())
	return nil
}

// propertyNames are those of content that we know and do not carry.
var propertyNames = map[string]string{
	"clli": "the HDR light levels", "mdcv": "the HDR light levels", "cclv": "the HDR light levels", "amve": "the HDR light levels",
	"udes": "the title and description", "altt": "the text that stands in for the picture", "crtt": "the container's time of creation",
	"cmin": "the camera's geometry", "cmex": "the camera's geometry",
}

func (a *account) takeProperties() error {
	for _, p := range a.main.colour.properties {
		switch {
		case slices.Contains(forDecoder, p.kind), slices.Contains(transforms, p.kind), p.isColour(codePoints, anyProfile, restrictedProfile):
		case p.kind == "free", p.kind == "mdft", p.kind == "rloc": // padding, a time of change, a tile's place
		case p.kind == "pasp":
			if wide, high := bmff.Number(p.body, 0, 4), bmff.Number(p.body, 4, 4); wide != high && min(wide, high) > 0 {
				a.found.Meta.Resolution = picture.Resolution{X: float64(high), Y: float64(wide)}
			}
		case propertyNames[p.kind] != "":
			a.found.Add(picture.Piece{Kind: picture.Private, Name: propertyNames[p.kind]})
		case p.isEssential:
			return media.Unsupported(formatName, "the essential property "+strconv.Quote(p.kind))
		default:
			a.found.AddUnknown(p.kind, "property")
		}
	}
	return nil
}

func (a *account) takeItems() error {
	isInput := map[*item]bool{} // which goes with the picture that is made of it
	for _, it := range a.file.items {
		for _, input := range it.targets(derivedFrom) {
			isInput[input] = true
		}
	}
	for _, it := range a.file.items {
		switch {
		case a.main.isPart[it], isInput[it] && it.role() == "":
		case it.kind == toneMap:
			a.found.Add(still.GainMap)
		case it.targets(thumbnailOf) != nil:
			a.found.Add(still.Thumbnail)
		case it.targets(auxiliaryTo) != nil:
			a.takeAuxiliary(it)
		case it.property("ispe") != nil && it.isHidden:
			a.found.Add(picture.Piece{Kind: picture.OtherPicture, Name: "a hidden picture"})
		case it.property("ispe") != nil: // no Piece, since --strip does not ask to drop it
			a.env.Lose(media.LostFrames, "it has several pictures, and only the primary one is read")
		case it.targets(describes) == nil || a.includesPart(it.targets(describes)):
			if err := a.takeMetadata(it); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *account) includesPart(items []*item) bool {
	return slices.ContainsFunc(items, func(it *item) bool { return a.main.isPart[it] || it == a.file.primary })
}

func (a *account) takeAuxiliary(it *item) {
	name := "an auxiliary picture"
	switch role := it.role(); {
	case it.isAlpha():
		if a.main.alpha == nil && a.includesPart(it.targets(auxiliaryTo)) {
			a.env.Lose(media.LostAlpha, "dropped: the transparency of its single tiles")
		}
		return
	case strings.HasSuffix(role, "hdrgainmap"):
		name = still.GainMap.Name
	case strings.HasSuffix(role, ":auxid:2"), strings.HasSuffix(role, ":depth"):
		name = "the depth map"
	case strings.HasSuffix(role, "matte"):
		name = "the masks of people and sky"
	}
	a.found.Add(picture.Piece{Kind: picture.OtherPicture, Name: name})
}

func (a *account) takeMetadata(it *item) error {
	isXMP := it.kind == "mime" && it.contentType == xmpType
	switch {
	case it.isMetadata() && it.size() == 0 && it.fault == nil:
	case it.kind == "mime" && strings.HasPrefix(it.contentType, "video/"):
		a.found.Add(motionVideo)
	case it.kind != "Exif" && !isXMP:
		a.found.AddUnknown(cmp.Or(it.contentType, it.kind), "item")
	default:
		data, err := a.load(it)
		switch {
		case err != nil:
			return err
		case !isXMP:
			a.found.AddEXIF(data)
		case data == nil:
			a.found.AddDamaged("the XMP data")
		default:
			a.found.AddXMP(data)
		}
	}
	return nil
}

// load gives nil for data that cannot be had.
func (a *account) load(it *item) ([]byte, error) {
	if it.fault != nil {
		return nil, nil
	}
	data, err := still.Load(a.file.tally, it.data(), it.size())
	if err != nil || it.encoding == "" {
		return data, err
	}
	if packed, err := zlib.NewReader(bytes.NewReader(data)); err == nil {
		return still.Unpack(a.file.tally, packed)
	}
	return nil, nil
}

// credentialsID starts the "uuid" box of C2PA.
const credentialsID = "\xD8\xFE\xC3\xD6\x1B\x0E\x48\x3C\x92\x97\x58\x28\x87\x7E\xC4\x81"

func (a *account) takeBoxes() error {
	for kind := range bmff.Children(a.file.meta) {
		if !slices.Contains([]string{"hdlr", "dinf", "pitm", "iinf", "iloc", "iref", "iprp", "idat", "grpl", "free"}, kind) {
			a.found.AddUnknown(kind, "box")
		}
	}
	for _, box := range a.file.boxes {
		if err := a.takeBox(box); err != nil {
			return err
		}
	}
	after, err := bmff.At(a.file.contents, a.file.end)
	if err != nil {
		return err
	}
	if after.Kind == "ftyp" || after.Kind == "mpvd" {
		a.found.Add(motionVideo)
		return nil
	}
	return a.found.AddTrailing(a.file.contents, a.file.end)
}

func (a *account) takeBox(box bmff.Placed) error {
	if box.IsCut {
		a.env.Warn("the file is cut short, though the picture is whole")
	}
	// Two kinds are known by a mark inside. That of "sefd" is Samsung's.
	hasMark, err := false, error(nil)
	if mark := map[string]string{"uuid": credentialsID, "sefd": "MotionPhoto_Data"}[box.Kind]; mark != "" {
		hasMark, err = picture.HasMark(box.Body(a.file.contents), mark)
	}
	switch {
	case slices.Contains([]string{"ftyp", "meta", "mdat", "free", "skip", "etyp", "moof", "mfra"}, box.Kind):
	case box.Kind == "moov":
		a.env.Lose(media.LostFrames, "it is an animation or a sequence, and only its still picture is read")
	case box.Kind == "mpvd", box.Kind == "sefd" && hasMark:
		a.found.Add(motionVideo)
	case hasMark:
		a.found.Add(still.Credentials)
	default:
		a.found.AddUnknown(box.Kind, "box")
	}
	return err
}

// takeGaps looks for data that no item claims. That of a sequence is its frames.
func (a *account) takeGaps() error {
	if a.file.has("moov") {
		return nil
	}
	used := a.file.used
	slices.SortFunc(used, func(x, y span) int { return cmp.Compare(x.start, y.start) })
	at := int64(0)
	for _, box := range a.file.boxes {
		for at = max(at, box.BodyAt); box.Kind == "mdat" && at < box.End; {
			next := span{box.End, box.End}
			if len(used) > 0 && used[0].start < box.End {
				next, used = used[0], used[1:]
			}
			isPadding, err := picture.IsPadding(io.NewSectionReader(a.file.contents, at, max(next.start-at, 0)))
			if !isPadding {
				a.found.Add(picture.Piece{Kind: picture.Unexplained, Name: "data that belongs to no item"})
				return err
			}
			at = max(at, next.end)
		}
	}
	return nil
}
