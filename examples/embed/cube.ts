import { mat4 } from 'wgpu-matrix';

const code = `
  @group(0) @binding(0) var<uniform> transform: mat4x4f;
  struct Corner { @builtin(position) position: vec4f, @location(0) color: vec3f }

  @vertex fn vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) face: u32) -> Corner {
    let flat = vec3f(vec3u(index & 1u, index >> 1u, face & 1u)) * 2.0 - 1.0;
    let point = array(flat, flat.yzx, flat.zxy)[face / 2u];
    let color = array(vec3f(0.78, 0.25, 0.18), vec3f(0.94, 0.7, 0.35), vec3f(0.3, 0.6, 0.6))[face / 2u];
    return Corner(transform * vec4f(point, 1.0), color * (0.9 + 0.1 * point.y));
  }

  @fragment fn fragment(corner: Corner) -> @location(0) vec4f { return vec4f(corner.color, 1.0); }`;

/** The application's own 3D content. It knows nothing of Pochoir. */
export function createCube(
  device: GPUDevice,
  format: GPUTextureFormat,
  aspect: number,
): (pass: GPURenderPassEncoder, seconds: number) => void {
  const module = device.createShaderModule({ code });
  const pipeline = device.createRenderPipeline({
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets: [{ format }] },
    primitive: { topology: 'triangle-strip' },
    depthStencil: { format: 'depth24plus', depthWriteEnabled: true, depthCompare: 'less' },
    multisample: { count: 4 },
  });
  const buffer = device.createBuffer({ size: 64, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
  const bindGroup = device.createBindGroup({
    layout: pipeline.getBindGroupLayout(0),
    entries: [{ binding: 0, resource: { buffer } }],
  });
  const camera = mat4.multiply(mat4.perspective(0.6, aspect, 1, 20), mat4.lookAt([0, 3.5, 7], [0, 0, 0], [0, 1, 0]));
  return (pass, seconds) => {
    device.queue.writeBuffer(buffer, 0, mat4.rotateY(camera, 0.6 + seconds / 2, new Float32Array(16)));
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindGroup);
    pass.draw(4, 6);
  };
}
