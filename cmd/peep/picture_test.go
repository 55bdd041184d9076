//go:build unix

package main

import (
	"fmt"
	"html"
	"image/color"
	"os"
	"strings"
	"testing"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/vt"
)

const pictureFile = "../../docs/screen.svg"

func TestPicture(t *testing.T) {
	v := onTerminal(t, peepCommand("-x", "goto 12"), 120, 32).shows("rewrite 12 of", "q quit")
	v.mutex.Lock()
	got := drawSVG(v.emulator)
	v.mutex.Unlock()
	if *update {
		v.check(os.WriteFile(pictureFile, []byte(got), 0o644))
	} else if want, _ := os.ReadFile(pictureFile); got != string(want) {
		t.Error("the README's picture is out of date: run `make picture`")
	}
}

// drawSVG places every character itself, so that the picture holds in any font.
func drawSVG(screen *vt.Emulator) string {
	const cellWidth, cellHeight, margin = 9, 18, 12
	var svg strings.Builder
	width, height := screen.Width()*cellWidth+2*margin, screen.Height()*cellHeight+2*margin
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" font-size="15" font-family="DejaVu Sans Mono,Menlo,Consolas,monospace">`+"\n", width, height)
	fmt.Fprintf(&svg, `<rect width="%d" height="%d" rx="8" fill="#14161b"/>`+"\n", width, height)
	for y := range screen.Height() {
		for x := range screen.Width() {
			if cell := screen.CellAt(x, y); cell != nil && strings.TrimSpace(cell.Content) != "" {
				fmt.Fprintf(&svg, `<text x="%d" y="%d"%s>%s</text>`, margin+x*cellWidth, margin+(y+1)*cellHeight-4, attributes(cell.Style), html.EscapeString(cell.Content))
			}
		}
		svg.WriteString("\n")
	}
	return svg.String() + "</svg>\n"
}

func attributes(style uv.Style) string {
	ink := color.RGBA{R: 0xdd, G: 0xdd, B: 0xdd}
	if style.Fg != nil {
		ink = color.RGBAModel.Convert(style.Fg).(color.RGBA)
		lighten := func(c uint8) uint8 { return c + (255-c)/4 }
		ink = color.RGBA{R: lighten(ink.R), G: lighten(ink.G), B: lighten(ink.B)}
	}
	text := fmt.Sprintf(` fill="#%02x%02x%02x"`, ink.R, ink.G, ink.B)
	if style.Attrs&uv.AttrBold != 0 {
		text += ` font-weight="bold"`
	}
	return text
}
