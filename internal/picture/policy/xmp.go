package policy

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/xmp"
)

var (
	damagedXMP   = picture.Piece{Kind: picture.Damaged, Name: "the XMP data"}
	pictureInXMP = picture.Piece{Kind: picture.OtherPicture, Name: "the depth map or second picture in the XMP data"}
	namedRegions = picture.Piece{Kind: picture.Placed, Name: "the names of faces and other regions in the XMP data"}
)

// regionName finds what a person has typed. The regions that a camera marks have no names.
var regionName = regexp.MustCompile(`:(Name|PersonDisplayName|PersonInImage)(>|\s*=\s*["'][^"'])`)

// packets are XMP's main one and its extended one.
type packets struct{ main, extended []byte }

// packetKey is all that corrected packets depend on. Pages that differ in other metadata share theirs.
type packetKey struct {
	main, extended *byte
	size           int
	circumstances
	orientation   int
	keepsPromises bool
	keepsGainMap  bool
}

func start(data []byte) *byte {
	if len(data) == 0 {
		return nil
	}
	return &data[0]
}

// correctXMP removes or corrects what is stale, and merges the packets for a format that holds one.
func (a *Account) correctXMP(s *settlement) {
	meta := &s.meta
	if len(meta.XMP) == 0 {
		return
	}
	key := packetKey{
		main: start(meta.XMP), extended: start(meta.ExtendedXMP), size: len(meta.XMP),
		circumstances: s.circumstances, orientation: meta.Orientation,
		keepsPromises: hasKind(meta.Pieces, picture.Index), keepsGainMap: hasKind(meta.Pieces, picture.GainMapIndex),
	}
	done, ok := a.packets[key]
	if !ok {
		done = a.correctPackets(packets{xmp.Plain(meta.XMP), meta.ExtendedXMP}, &key)
		if a.packets == nil {
			a.packets = map[packetKey]packets{}
		}
		a.packets[key] = done
	}
	meta.XMP, meta.ExtendedXMP = done.main, done.extended
}

func (a *Account) correctPackets(source packets, key *packetKey) packets {
	main, mainErr := xmp.Parse(source.main)
	extended, extendedErr := xmp.Parse(source.extended)
	if mainErr != nil && source.extended == nil && !mayBeStale(source.main, key) {
		return source
	}
	if mainErr != nil || extendedErr != nil {
		a.keeps(damagedXMP, key.change)
		extended, _ = xmp.Parse(nil)
	}
	if mainErr != nil {
		return packets{}
	}
	a.correctPacket(main, key)
	a.correctPacket(extended, key)
	if a.holds(picture.HoldsExtendedXMP) && !extended.IsEmpty() {
		rest := extended.Bytes()
		main.Correct(xmp.Pointer.Space, xmp.Pointer.Name, xmp.GUID(rest))
		return packets{main.Bytes(), rest}
	}
	if pointer := main.Find(xmp.Pointer.Space, xmp.Pointer.Name); pointer != nil {
		main.Remove(pointer)
	}
	if !a.holds(picture.HoldsXMP) && main.IsEmpty() && extended.IsEmpty() {
		return packets{}
	}
	if rest, err := xmp.Parse(extended.Bytes()); err == nil && !rest.IsEmpty() {
		main.Merge(rest)
	}
	return packets{main: main.Bytes()}
}

// mayBeStale judges a packet that cannot be parsed, and so cannot be corrected.
func mayBeStale(data []byte, key *packetKey) bool {
	for _, rule := range properties {
		if key.ends(rule.fate) && bytes.Contains(data, []byte(rule.uri)) && bytes.Contains(data, []byte(":"+rule.start)) {
			return true
		}
	}
	if key.ends(lostAfterEdit) && embedsPicture(data) {
		return true
	}
	return key.change.MovesPixels() && slices.ContainsFunc([]xmp.Namespace{xmp.TIFF, xmp.EXIF}, func(space xmp.Namespace) bool {
		return bytes.Contains(data, []byte(space.Prefix+":"))
	})
}

func (a *Account) correctPacket(packet *xmp.Packet, key *packetKey) {
	for _, property := range packet.Properties {
		fate, goes := key.fateOf(packet, property)
		if !goes {
			continue
		}
		packet.Remove(property)
		switch {
		case fate == lostAfterEdit:
			a.keeps(pictureInXMP, key.change)
		case (fate == staleAfterTurn || fate == staleAfterMove) && regionName.Match(packet.Raw(property)):
			a.keeps(namedRegions, key.change)
		}
	}
	if !a.KeepsFormat {
		packet.Correct(xmp.DublinCore, "format", "image/"+a.Output.Name)
	}
	correctParts(packet, key.keepsPromises)
	if !key.change.MovesPixels() {
		return
	}
	correctRegionSizes(packet, key.width, key.height)
	scalePanorama(packet, key.width, key.height)
	width, height := strconv.Itoa(key.width), strconv.Itoa(key.height)
	packet.Correct(xmp.TIFF, "ImageWidth", width)
	packet.Correct(xmp.TIFF, "ImageLength", height)
	packet.Correct(xmp.EXIF, "PixelXDimension", width)
	packet.Correct(xmp.EXIF, "PixelYDimension", height)
	if key.orientation > 0 {
		packet.Correct(xmp.TIFF, "Orientation", strconv.Itoa(key.orientation))
	}
}

// placeXMP fits the packet in the output.
func (a *Account) placeXMP(s *settlement) {
	meta := &s.meta
	var err error
	switch {
	case len(meta.XMP) > 0 && !a.holds(picture.HoldsXMP):
		a.loseTags("the XMP data")
		meta.XMP = nil
	case exceeds(meta.XMP, a.Output.MaxXMP):
		if meta.XMP, meta.ExtendedXMP, err = xmp.Split(meta.XMP, a.Output.MaxXMP); err != nil {
			a.keeps(damagedXMP, s.change)
		}
	}
}
