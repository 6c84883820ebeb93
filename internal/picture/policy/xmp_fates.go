package policy

import (
	"regexp"
	"strings"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/xmp"
)

// fate is when a property of XMP goes.
type fate uint8

const (
	staleAfterChange    fate = iota // it shows the old samples
	staleAfterMove                  // it says where something lies, in pixels
	staleAfterTurn                  // it says so in a way that suits any size, or can be made to
	staleAfterResize                // it counts the pixels in a length
	staleAlways                     // it vouches for the old bytes
	stalePromise                    // it tells of data after the picture, and goes with that
	staleWithoutGainMap             // it does so for a gain map, which outlives a resize
	lostAfterEdit                   // it is another picture that lines up with this one
)

const (
	adobe  = "http://ns.adobe.com/"
	google = "http://ns.google.com/photos/"
)

var (
	workingGroupRegions = xmp.Namespace{URI: "http://www.metadataworkinggroup.com/schemas/regions/"}
	acdseeRegions       = xmp.Namespace{URI: "http://ns.acdsee.com/regions/"}
	panorama            = xmp.Namespace{URI: google + "1.0/panorama/"}
	container           = xmp.Namespace{URI: google + "1.0/container/"}
)

const iptcExtension = "http://iptc.org/std/Iptc4xmpExt/2008-02-29/"

// properties are those that are not always kept, by their namespace and how their names start.
var properties = []struct {
	uri, start string
	fate       fate
}{
	{xmp.Basic.URI, "Thumbnails", staleAfterChange},
	{xmp.Basic.URI, "PageInfo", staleAfterChange},

	{workingGroupRegions.URI, "Regions", staleAfterTurn},
	{"http://ns.microsoft.com/photo/1.2/", "RegionInfo", staleAfterTurn},
	{acdseeRegions.URI, "Regions", staleAfterTurn},
	{iptcExtension, "ImageRegion", staleAfterTurn},
	{adobe + "camera-raw-settings/1.0/", "Crop", staleAfterTurn},
	{adobe + "camera-raw-settings/1.0/", "HasCrop", staleAfterTurn},
	{panorama.URI, "CroppedArea", staleAfterTurn},
	{panorama.URI, "FullPano", staleAfterTurn},
	{panorama.URI, "LargestValidInteriorRect", staleAfterTurn},
	{xmp.EXIF.URI, "SubjectArea", staleAfterMove},
	{xmp.EXIF.URI, "SubjectLocation", staleAfterMove},
	{xmp.EXIF.URI, "NativeDigest", staleAfterMove}, // these two cover the tags of size and orientation
	{xmp.TIFF.URI, "NativeDigest", staleAfterMove},
	{xmp.EXIF.URI, "FocalPlane", staleAfterResize},

	{"http://purl.org/dc/terms/", "provenance", staleAlways}, // a link to content credentials

	{google + "1.0/camera/", "MotionPhoto", stalePromise},
	{google + "1.0/camera/", "MicroVideo", stalePromise},
	{google + "dd/1.0/device/", "", stalePromise},
	{container.URI, "Directory", staleWithoutGainMap},
	{adobe + "hdr-gain-map/1.0/", "", staleWithoutGainMap},
	{"http://ns.apple.com/HDRGainMap/1.0/", "", staleWithoutGainMap},

	{google + "1.0/depthmap/", "", lostAfterEdit},
	{google + "1.0/image/", "", lostAfterEdit},
}

// ends reports whether a property of this fate goes.
func (k *packetKey) ends(f fate) bool {
	return [...]bool{
		staleAfterChange:    k.change.Overlaps(rules[picture.Derived].endedBy),
		staleAfterMove:      k.change.MovesPixels(),
		staleAfterTurn:      k.change.Geometry,
		staleAfterResize:    k.change.Size,
		staleAlways:         true,
		stalePromise:        !k.keepsPromises,
		staleWithoutGainMap: !k.keepsPromises && !k.keepsGainMap,
		lostAfterEdit:       k.change.Overlaps(rules[picture.OtherPicture].endedBy),
	}[f]
}

// unitOfPixels finds a region that is not given in shares of the sides, as most are.
var unitOfPixels = regexp.MustCompile(`:rbUnit(>\s*|\s*=\s*["'])pixel`)

// fateOf reports whether a property goes, and why.
func (k *packetKey) fateOf(packet *xmp.Packet, property *xmp.Property) (_ fate, goes bool) {
	for _, rule := range properties {
		if property.URI == rule.uri && strings.HasPrefix(property.Name, rule.start) && k.ends(rule.fate) {
			return rule.fate, true
		}
	}
	if property.URI == iptcExtension && property.Name == "ImageRegion" && k.ends(staleAfterMove) && unitOfPixels.Match(packet.Raw(property)) {
		return staleAfterMove, true
	}
	return lostAfterEdit, k.ends(lostAfterEdit) && embedsPicture(packet.Raw(property))
}
