// A ramp of 10 degrees, in triangles. To make the mesh: gmsh -2 wedge.geo
// A finer one: gmsh -2 wedge.geo -clscale 0.5
size = 0.2;
Point(1) = {-0.25, 0, 0, size};
Point(2) = {0, 0, 0, size};
Point(3) = {1, Tan(10 * Pi / 180), 0, size};
Point(4) = {1, 1, 0, size};
Point(5) = {-0.25, 1, 0, size};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 1};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};

Physical Curve("inlet") = {5};
Physical Curve("outlet") = {3};
Physical Curve("walls") = {1, 2, 4};
Physical Surface("air") = {1};
