package policy

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/xmp"
)

// fate is when a property of XMP goes.
type fate uint8

const (
	staleAfterChange fate = iota // it shows the old samples
	staleAfterMove               // it says where something lies
	staleAlways                  // it vouches for the old bytes
	stalePromise                 // it tells of data after the picture, and goes with that
	lostAfterEdit                // it is another picture that lines up with this one
)

const (
	adobe  = "http://ns.adobe.com/"
	google = "http://ns.google.com/photos/"
)

// properties are those that are not always kept, by their namespace and how their names start.
var properties = []struct {
	uri, start string
	fate       fate
}{
	{xmp.Basic.URI, "Thumbnails", staleAfterChange},
	{xmp.Basic.URI, "PageInfo", staleAfterChange},

	{"http://www.metadataworkinggroup.com/schemas/regions/", "Regions", staleAfterMove},
	{"http://ns.microsoft.com/photo/1.2/", "RegionInfo", staleAfterMove},
	{"http://ns.acdsee.com/regions/", "Regions", staleAfterMove},
	{"http://iptc.org/std/Iptc4xmpExt/2008-02-29/", "ImageRegion", staleAfterMove},
	{adobe + "camera-raw-settings/1.0/", "Crop", staleAfterMove},
	{adobe + "camera-raw-settings/1.0/", "HasCrop", staleAfterMove},
	{google + "1.0/panorama/", "CroppedArea", staleAfterMove},
	{google + "1.0/panorama/", "FullPano", staleAfterMove},
	{google + "1.0/panorama/", "LargestValidInteriorRect", staleAfterMove},
	{xmp.EXIF.URI, "SubjectArea", staleAfterMove},
	{xmp.EXIF.URI, "SubjectLocation", staleAfterMove},
	{xmp.EXIF.URI, "NativeDigest", staleAfterMove}, // these two cover the tags of size and orientation
	{xmp.TIFF.URI, "NativeDigest", staleAfterMove},

	{"http://purl.org/dc/terms/", "provenance", staleAlways}, // a link to content credentials

	{google + "1.0/camera/", "MotionPhoto", stalePromise},
	{google + "1.0/camera/", "MicroVideo", stalePromise},
	{google + "1.0/container/", "Directory", stalePromise},
	{google + "dd/1.0/device/", "", stalePromise},
	{adobe + "hdr-gain-map/1.0/", "", stalePromise},
	{"http://ns.apple.com/HDRGainMap/1.0/", "", stalePromise},

	{google + "1.0/depthmap/", "", lostAfterEdit},
	{google + "1.0/image/", "", lostAfterEdit},
}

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
}

func start(data []byte) *byte {
	if len(data) == 0 {
		return nil
	}
	return &data[0]
}

// ends reports whether a property of this fate goes.
func (k *packetKey) ends(f fate) bool {
	return [...]bool{
		staleAfterChange: k.change.Overlaps(rules[picture.Derived].endedBy),
		staleAfterMove:   k.change.Geometry,
		staleAlways:      true,
		stalePromise:     !k.keepsPromises,
		lostAfterEdit:    k.change.Overlaps(rules[picture.OtherPicture].endedBy),
	}[f]
}

// correctXMP removes or corrects what is stale, and merges the packets for a format that holds one.
func (a *Account) correctXMP(s *settlement) {
	meta := &s.meta
	if len(meta.XMP) == 0 {
		return
	}
	key := packetKey{start(meta.XMP), start(meta.ExtendedXMP), len(meta.XMP), s.circumstances, meta.Orientation, hasKind(meta.Pieces, picture.Index)}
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
	return key.change.Geometry && slices.ContainsFunc([]xmp.Namespace{xmp.TIFF, xmp.EXIF}, func(space xmp.Namespace) bool {
		return bytes.Contains(data, []byte(space.Prefix+":"))
	})
}

// fateOf reports whether a property goes, and why.
func (k *packetKey) fateOf(packet *xmp.Packet, property *xmp.Property) (_ fate, goes bool) {
	for _, rule := range properties {
		if property.URI == rule.uri && strings.HasPrefix(property.Name, rule.start) && k.ends(rule.fate) {
			return rule.fate, true
		}
	}
	return lostAfterEdit, k.ends(lostAfterEdit) && embedsPicture(packet.Raw(property))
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
		case fate == staleAfterMove && regionName.Match(packet.Raw(property)):
			a.keeps(namedRegions, key.change)
		}
	}
	if !a.KeepsFormat {
		packet.Correct(xmp.DublinCore, "format", "image/"+a.Output.Name)
	}
	if !key.change.Geometry {
		return
	}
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
