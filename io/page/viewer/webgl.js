/* Coloured triangles and lines in WebGL, lit from the eye. */

const VERTEX_SHADER = `#version 300 es
uniform mat4 view;
uniform vec3 extent;
uniform float lift;
layout(location = 0) in vec3 point;
layout(location = 1) in vec4 colour;
out vec3 seen;
out vec3 tint;
void main() {
    seen = (vec4(point, 1) * view).xyz;
    tint = colour.rgb;
    gl_Position = vec4((seen / extent - vec3(.5, .5, 0)) * vec3(2, -2, 1) - vec3(0, 0, lift), 1);
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
uniform float lift;
uniform vec4 fade;
in vec3 seen;
in vec3 tint;
out vec4 colour;
void main() {
    float light = 1.;
    if (lift == 0.) {
        vec3 normal = normalize(cross(dFdx(seen), dFdy(seen)));
        light = .48 + .58 * abs(dot(normal, normalize(vec3(.35, .5, 1))));
    }
    colour = vec4(mix(tint * light, fade.rgb, fade.a), 1);
}`;

/**
 * @typedef {{array: WebGLVertexArrayObject | null, buffers: (WebGLBuffer | null)[],
 *     count: number}} Batch
 */

export class Renderer {
    /** @param {WebGL2RenderingContext} gl */
    constructor(gl) {
        this.gl = gl;
        this.program = /** @type {WebGLProgram} */ (gl.createProgram());
        [VERTEX_SHADER, FRAGMENT_SHADER].forEach((source, k) => {
            const shader = /** @type {WebGLShader} */ (
                gl.createShader(k ? gl.FRAGMENT_SHADER : gl.VERTEX_SHADER)
            );
            gl.shaderSource(shader, source);
            gl.compileShader(shader);
            gl.attachShader(this.program, shader);
        });
        gl.linkProgram(this.program);
        gl.useProgram(this.program);
        gl.enable(gl.DEPTH_TEST);
        /** @type {Map<string, Batch>} */
        this.batches = new Map();
    }

    /**
     * @param {string} name
     * @param {Float32Array} points
     * @param {Uint32Array} colours By point.
     */
    load(name, points, colours) {
        const { gl } = this;
        const { array, buffers } = this.batches.get(name) ?? {
            array: gl.createVertexArray(),
            buffers: [gl.createBuffer(), gl.createBuffer()],
        };
        gl.bindVertexArray(array);
        [points, colours].forEach((values, k) => {
            gl.bindBuffer(gl.ARRAY_BUFFER, buffers[k]);
            gl.bufferData(gl.ARRAY_BUFFER, values, gl.STATIC_DRAW);
            gl.enableVertexAttribArray(k);
            gl.vertexAttribPointer(k, 3 + k, k ? gl.UNSIGNED_BYTE : gl.FLOAT, k > 0, 0, 0);
        });
        this.batches.set(name, { array, buffers, count: colours.length });
    }

    /**
     * Clears the picture.
     * @param {number[][]} rows Of the map to x and y on screen, and depth.
     * @param {number[]} extent The screen's size, and the greatest depth.
     */
    begin(rows, extent) {
        const { gl, program } = this;
        const [width, height] = extent.map((size) => Math.round(size * devicePixelRatio));
        if (gl.canvas.width !== width || gl.canvas.height !== height) {
            Object.assign(gl.canvas, { width, height });
        }
        gl.viewport(0, 0, width, height);
        gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
        gl.uniformMatrix4fv(gl.getUniformLocation(program, "view"), false, [
            ...rows.flat(),
            0,
            0,
            0,
            1,
        ]);
        gl.uniform3fv(gl.getUniformLocation(program, "extent"), extent);
    }

    /**
     * Draws a batch of triangles or, given how far to lift them towards the eye, of lines.
     * @param {string} name
     * @param {number[]} fade A colour, and how much of it.
     */
    draw(name, fade, lift = 0) {
        const { gl, program } = this,
            batch = this.batches.get(name);
        gl.uniform1f(gl.getUniformLocation(program, "lift"), lift);
        gl.uniform4fv(gl.getUniformLocation(program, "fade"), fade);
        if (batch?.count) {
            gl.bindVertexArray(batch.array);
            gl.drawArrays(lift ? gl.LINES : gl.TRIANGLES, 0, batch.count);
        }
    }

    /** Lets what is drawn next show through all before it. */
    forgetDepth() {
        this.gl.clear(this.gl.DEPTH_BUFFER_BIT);
    }
}
