// Half of a round Laval nozzle, in curved quadrilaterals. Its wall is an arc of a circle.
// To make the mesh: gmsh -2 nozzle.geo
throat = 0.01; arc = 0.4; half = 0.06;
mouth = throat + arc - Sqrt(arc^2 - half^2);
Point(1) = {-half, 0, 0};
Point(2) = {half, 0, 0};
Point(3) = {half, mouth, 0};
Point(4) = {-half, mouth, 0};
Point(5) = {0, throat + arc, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Circle(3) = {3, 5, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Transfinite Curve{1, 3} = 25;
Transfinite Curve{2, 4} = 3;
Transfinite Surface{1};
Recombine Surface{1};
Mesh.ElementOrder = 2;

Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("wall") = {3};
Physical Curve("axis") = {1};
Physical Surface("air") = {1};
