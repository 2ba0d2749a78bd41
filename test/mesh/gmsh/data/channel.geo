// A rectangle of 2 x 1 in triangles, periodic both ways. Its top is in no group.
//   gmsh -2 channel.geo -o channel_41.msh
//   gmsh -2 channel.geo -format msh22 -bin -o channel_22.msh
//   gmsh -2 channel.geo -part 3 -part_ghosts -bin -o channel_parts_41.msh
//   gmsh -2 channel.geo -part 3 -part_ghosts -format msh22 -save_parametric -o channel_parts_22.msh
Point(1) = {0, 0, 0}; Point(2) = {2, 0, 0}; Point(3) = {2, 1, 0}; Point(4) = {0, 1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 3}; Line(4) = {1, 4};
Transfinite Curve{1, 3} = 5; Transfinite Curve{2, 4} = 3;
Curve Loop(1) = {1, 2, -3, -4}; Plane Surface(1) = {1};
Periodic Curve{2} = {4} Translate{2, 0, 0};
Periodic Curve{3} = {1} Translate{0, 1, 0};
Physical Curve("left", 1) = {4}; Physical Curve("right", 2) = {2};
Physical Curve("Lower Wall", 3) = {1};
Physical Surface("fluid", 1) = {1};
