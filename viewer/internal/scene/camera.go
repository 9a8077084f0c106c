//go:build js || window

package scene

import (
	"github.com/g3n/engine/camera"
	"github.com/g3n/engine/math32"
)

// fieldOfView is the vertical angle of the perspective view, in degrees.
const fieldOfView = 28

// Camera orbits a target with z up. Screen distances are shares of the view's height.
type Camera struct {
	// Azimuth is 0 in front, on -y, and 90 on +x. Elevation is 90 above. Both are in degrees.
	Azimuth, Elevation float32
	Orthographic       bool

	camera         *camera.Camera
	target         math32.Vector3
	height         float32 // of what is seen at the target, in mm
	aspect, pixels float32
	box, all       math32.Box3 // round the model, and round all that is drawn
	framed, refit  bool
}

func newCamera() Camera {
	return Camera{Azimuth: 30, Elevation: 22, camera: camera.New(1), height: 300, aspect: 1, pixels: 1}
}

func (c *Camera) frame(box, all math32.Box3) {
	c.box, c.all = box, all
	if !c.framed {
		c.framed = true
		c.Fit()
	}
}

// Fit has the next drawing frame the model.
func (c *Camera) Fit() { c.refit = c.framed }

// Orbit turns the view as a drag to the right and down does.
func (c *Camera) Orbit(dx, dy float32) {
	c.Azimuth = math32.Mod(c.Azimuth-220*dx, 360)
	c.Elevation = math32.Clamp(c.Elevation+220*dy, -90, 90)
}

// Pan moves the model to the right and down.
func (c *Camera) Pan(dx, dy float32) {
	shift := c.turned(-dx*c.height, dy*c.height, 0)
	c.target.Add(&shift)
}

// Zoom enlarges the model, about the point (x, y) from the middle of the view.
func (c *Camera) Zoom(factor, x, y float32) {
	size := c.size()
	c.Pan(-x, -y)
	c.height = math32.Clamp(c.height/factor, size/2000, size*50)
	c.Pan(x, y)
}

// Ray returns the line of sight through the point (x, y) from the middle of the view.
func (c *Camera) Ray(x, y float32) (origin, direction math32.Vector3) {
	through := c.turned(x*c.height, -y*c.height, 0)
	through.Add(&c.target)
	if c.Orthographic {
		origin = c.turned(0, 0, c.distance())
		origin.Add(&through)
	} else {
		origin = c.camera.Position()
	}
	return origin, *through.Sub(&origin).Normalize()
}

// Project returns where a point appears, from the middle of the view, and whether it is in front.
func (c *Camera) Project(p math32.Vector3) (x, y float32, ahead bool) {
	c.camera.Project(&p)
	return p.X * c.aspect / 2, -p.Y / 2, p.Z > -1 && p.Z < 1
}

func (c *Camera) size() float32 {
	if size := c.box.Min.DistanceTo(&c.box.Max); size > 0 {
		return size
	}
	return 100
}

func (c *Camera) rotation() *math32.Quaternion {
	var turn, tilt math32.Quaternion
	turn.SetFromAxisAngle(&math32.Vector3{Z: 1}, math32.DegToRad(c.Azimuth))
	tilt.SetFromAxisAngle(&math32.Vector3{X: 1}, math32.DegToRad(90-c.Elevation))
	return turn.Multiply(&tilt)
}

// turned converts from right, up and back to the world's axes.
func (c *Camera) turned(right, up, back float32) math32.Vector3 {
	return *math32.NewVector3(right, up, back).ApplyQuaternion(c.rotation())
}

func (c *Camera) back() math32.Vector3 { return c.turned(0, 0, 1) }

// reach returns how far from the target anything drawn can lie.
func (c *Camera) reach() float32 {
	return c.all.Center(nil).DistanceTo(&c.target) + c.all.Min.DistanceTo(&c.all.Max)/2 + c.size()
}

func (c *Camera) distance() float32 {
	if c.Orthographic {
		return 2 * c.reach()
	}
	return c.height / 2 / math32.Tan(math32.DegToRad(fieldOfView/2))
}

// eye returns the camera's place in homogeneous coordinates.
func (c *Camera) eye() math32.Vector4 {
	if c.Orthographic {
		back := c.back()
		return math32.Vector4{X: back.X, Y: back.Y, Z: back.Z}
	}
	p := c.camera.Position()
	return math32.Vector4{X: p.X, Y: p.Y, Z: p.Z, W: 1}
}

// place sets up g3n's camera for a drawing.
func (c *Camera) place(aspect float32) {
	c.aspect = aspect
	if c.refit {
		c.refit, c.target, c.height = false, *c.box.Center(nil), 1.08*c.size()/min(aspect, 1)
	}
	distance := c.distance()
	position := c.turned(0, 0, distance)
	c.camera.SetPositionVec(position.Add(&c.target))
	c.camera.SetQuaternionQuat(c.rotation())
	c.camera.SetAspect(aspect)
	c.camera.SetFov(fieldOfView)
	c.camera.SetSize(c.height)
	c.camera.SetNear(max(distance-c.reach(), distance/20))
	c.camera.SetFar(distance + c.reach())
	if c.camera.SetProjection(camera.Perspective); c.Orthographic {
		c.camera.SetProjection(camera.Orthographic)
	}
}
