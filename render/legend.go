package render

import (
	"image"
	"image/draw"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// textSize returns the height of a legend's letters in a picture, in pixels.
func textSize(picture image.Rectangle) int { return max(9, min(picture.Dx()/34, picture.Dy()/44)) }

func legendHeight(picture image.Rectangle) int { return 5 * textSize(picture) }

// drawLegend draws a title, a bar and its labels along the foot of the picture.
func drawLegend(img *image.RGBA, l Legend) error {
	letters, err := opentype.Parse(goregular.TTF)
	if err != nil {
		return err
	}
	em := textSize(img.Rect)
	face, err := opentype.NewFace(letters, &opentype.FaceOptions{Size: float64(em), DPI: 72})
	if err != nil {
		return err
	}
	defer face.Close()
	ink := image.NewUniform(rgb(0x30343a))
	write := func(text string, x, y int) {
		d := font.Drawer{Dst: img, Src: ink, Face: face, Dot: fixed.P(x, y)}
		d.Dot.X -= d.MeasureString(text) / 2
		d.DrawString(text)
	}
	width, top := min(30*em, img.Rect.Dx()-7*em), img.Rect.Dy()-legendHeight(img.Rect)
	left := (img.Rect.Dx() - width) / 2
	bar := image.Rect(left, top+3*em/2, left+width, top+5*em/2)
	write(l.Title, img.Rect.Dx()/2, top+em)
	draw.Draw(img, bar.Inset(-1), ink, image.Point{}, draw.Src)
	for x := range width {
		draw.Draw(img, image.Rect(left+x, bar.Min.Y, left+x+1, bar.Max.Y), image.NewUniform(l.Colors[x*len(l.Colors)/width]), image.Point{}, draw.Src)
	}
	for k, tick := range l.Ticks {
		x := left + int(tick.At*float64(width-1))
		draw.Draw(img, image.Rect(x, bar.Max.Y, x+1, bar.Max.Y+em/3), ink, image.Point{}, draw.Src)
		if k%2 == 0 || width >= 5*em*len(l.Ticks) || len(l.Ticks) < 5 {
			write(tick.Label, x, bar.Max.Y+3*em/2)
		}
	}
	return nil
}
